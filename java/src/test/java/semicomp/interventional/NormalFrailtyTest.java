package semicomp.interventional;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import semicomp.cohort.JumpTimes;
import semicomp.frailty.Frailty;
import semicomp.frailty.TabulatedFrailty;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.Horizons;
import semicomp.multistate.Population;
import semicomp.multistate.Regime;
import semicomp.multistate.Risks;
import semicomp.multistate.StateModel;

class NormalFrailtyTest {
  private static double marginal(double sd, int events, double hazard) {
    return new SimpsonIntegrator(1e-12, 1e-300, 13, 20)
            .integrate(
                1 << 21,
                b -> Math.exp(events * sd * b - hazard * Math.exp(sd * b) - b * b / 2),
                -20,
                20)
        / Math.sqrt(2 * Math.PI);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.6, 1.5, 3, 5})
  void integralsEqualFineQuadrature(double sd) {
    Frailty.Posterior posterior = new Frailty.Posterior();
    for (double hazard : new double[] {1e-3, 0.3, 2, 30}) {
      for (int events = 0; events < 4; events++) {
        new NormalFrailty(sd * sd).posterior(events, hazard, posterior);
        assertEquals(Math.log(marginal(sd, events, hazard)), posterior.logMarginal, 1e-8);
      }
      Hazard once = Hazard.of(new JumpTimes(new double[] {1}), new double[] {hazard});
      FittedModel model =
          new FittedModel(
              new StateModel(
                  2,
                  List.of(
                      new StateModel.CountingProcess(0, List.of(new StateModel.Transition(0, 1))))),
              List.of(new Hazard(once.times(), once.fitted(), sd)));
      Estimands alive = new Estimands(List.of(new Regime(0)), new double[] {1, 0});
      for (double tolerance : new double[] {1e-3, 1e-4, 1e-6, 0}) {
        Risks risks =
            new Risks(
                model, alive, new Horizons(new double[] {1}, false), Accuracy.of(tolerance, false));
        assertEquals(
            marginal(sd, 0, hazard),
            risks.each(Population.ALIKE)[0],
            Math.max(1e-9, tolerance / 10));
      }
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
}
