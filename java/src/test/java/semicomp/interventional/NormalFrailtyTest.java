package semicomp.interventional;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import semicomp.frailty.Frailty;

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
    NormalFrailty.Nodes nodes = NormalFrailty.Nodes.of(sd);
    for (double hazard : new double[] {1e-3, 0.3, 2, 30}) {
      for (int events = 0; events < 4; events++) {
        new NormalFrailty(sd * sd).posterior(events, hazard, posterior);
        assertEquals(Math.log(marginal(sd, events, hazard)), posterior.logMarginal, 1e-8);
      }
      double survival = 0;
      for (int q = 0; q < nodes.values().length; q++) {
        survival += nodes.weights()[q] * Math.exp(-hazard * Math.exp(sd * nodes.values()[q]));
      }
      assertEquals(marginal(sd, 0, hazard), survival, 1e-7);
    }
  }
}
