package semicomp.interventional;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Samples;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.frailty.Frailty;
import semicomp.frailty.TabulatedFrailty;
import semicomp.multistate.Horizons;
import semicomp.multistate.MassTransfer;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Parallel;
import semicomp.proportional.TieRule;

class InterventionalCurvesTest {
  @ParameterizedTest
  @CsvSource({
    "1, true, 0, false,",
    "1, false, 0, true,",
    "2, true, 0, true,",
    "3, false, 0, false,",
    "6, true, 0, false,",
    "2, false, 0, false, RESET",
    "2, true, 0, true, RESET",
    "3, false, 0, true, STUDY",
    "1, true, 0.5, false,",
    "6, false, 0.5, false,"
  })
  void theShortcutIsWithinAMillionthOfThePlainAverage(
      int covariates, boolean confounded, double sd, boolean area, Clock after) {
    int size = after != null ? 9000 : sd > 0 ? 1500 : 6000;
    Samples.Study study = Samples.study(covariates, size, covariates, sd, 0);
    Cohort cohort = study.cohort();
    ProcessHistories histories =
        new ProcessHistories(
            cohort,
            confounded
                ? List.of(study.confounder(), cohort.illness(), cohort.death())
                : List.of(cohort.illness(), cohort.death()),
            Levels.single(size),
            Optional.ofNullable(after)
                .map(clock -> new ProcessHistories.AfterIllness(clock, area)));
    InterventionalParameters parameters =
        new InterventionalModel(
                histories, study.x(), NormalFrailty.fixed(sd), TieRule.EFRON, Samples.TIGHT)
            .maxima(study.weights(), Parallel.NONE)
            .get(0)
            .estimate()
            .parameters();
    InterventionalCurves curves = new InterventionalCurves(histories);
    DistinctRows rows = curves.sample(study.x());
    Horizons horizons = new Horizons(new double[] {0.3, 1, 2.5}, area);
    double[] quick = curves.average(parameters, rows, study.weights(), horizons);
    double[] plain =
        curves.average(parameters, rows, study.weights(), horizons, Double.POSITIVE_INFINITY);
    assertFalse(
        (covariates == 1 || after != null) && Arrays.equals(plain, quick),
        "the shortcut was not taken");
    assertArrayEquals(plain, quick, 1e-6);
    InterventionalCurves condensed = new InterventionalCurves(histories, true);
    double[] rough = condensed.average(parameters, rows, study.weights(), horizons);
    for (int at = 0; at < plain.length; at++) {
      // Noise of a twentieth of a standard error adds 0.1% to it.
      double allowed = sd > 0 ? Math.sqrt(plain[at] * (1 - plain[at]) / size) / 20 : 1e-6;
      assertEquals(plain[at], rough[at], allowed);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.01", "1", "25"})
  void theTabulatedPosteriorEqualsTheIntegrals(double variance) {
    Frailty exact = new NormalFrailty(variance);
    Frailty table = new TabulatedFrailty(exact);
    Frailty.Posterior expected = new Frailty.Posterior();
    Frailty.Posterior actual = new Frailty.Posterior();
    for (int events = 0; events < 4; events++) {
      for (double hazard = 1e-12; hazard < 50; hazard *= 1.37) {
        exact.posterior(events, hazard, expected);
        table.posterior(events, hazard, actual);
        assertEquals(expected.logMarginal, actual.logMarginal, 1e-9);
        assertEquals(expected.mean, actual.mean, 1e-9 * expected.mean);
        assertEquals(expected.level, actual.level, 1e-9);
        assertEquals(expected.score, actual.score, 1e-8 * (1 + Math.abs(expected.score)));
      }
    }
  }

  @Test
  void sharesEqualTheExponential() {
    double[] risk = {1e-9, 0.01, 0.5, 1};
    double[] share = new double[4];
    for (double jump = 1e-6; jump < 100; jump *= 1.7) {
      MassTransfer.share(jump, risk, 1, share, 4);
      for (int i = 0; i < 4; i++) {
        assertEquals(-Math.expm1(-jump * risk[i]), share[i], 2e-15);
      }
    }
  }
}
