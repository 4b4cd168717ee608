package semicomp.interventional;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Samples;
import semicomp.numeric.DistinctRows;
import semicomp.prediction.Horizons;

class InterventionalCurvesTest {
  @ParameterizedTest
  @CsvSource({
    "1, true, 0, false",
    "1, false, 0, true",
    "2, true, 0, true",
    "3, false, 0, false",
    "6, true, 0, false",
    "1, true, 0.5, false"
  })
  void theShortcutIsWithinAMillionthOfThePlainAverage(
      int covariates, boolean confounded, double sd, boolean area) {
    int size = sd > 0 ? 1500 : 6000;
    Samples.Study study = Samples.study(covariates, size, covariates, sd, 0);
    ProcessHistories histories =
        confounded
            ? ProcessHistories.of(study.cohort(), study.confounder())
            : ProcessHistories.of(study.cohort());
    InterventionalParameters parameters =
        new InterventionalModel(histories, study.x(), NormalFrailty.fixed(sd), Samples.TIGHT)
            .maxima(study.weights())
            .get(0)
            .estimate()
            .parameters();
    InterventionalCurves curves = new InterventionalCurves(histories);
    DistinctRows rows = DistinctRows.of(study.x(), size);
    Horizons horizons = new Horizons(new double[] {0.3, 1, 2.5}, area);
    double[] quick = curves.average(parameters, rows, study.weights(), horizons);
    double[] plain =
        curves.average(parameters, rows, study.weights(), horizons, Double.POSITIVE_INFINITY);
    assertFalse(covariates == 1 && Arrays.equals(plain, quick), "the shortcut was not taken");
    assertArrayEquals(plain, quick, 1e-6);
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
