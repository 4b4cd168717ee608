package semicomp.frailty;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.numeric.Convergence;
import semicomp.numeric.Squarem;
import semicomp.numeric.Status;
import semicomp.proportional.ProportionalHazard;

class FrailtyProfileTest {
  /** A parabola in the variance, whose rough slopes are off by a constant. */
  private static final class Parabola implements FixedVariance {
    private final double top;
    private final double error;
    private double variance;
    private double score;

    Parabola(double top, double error) {
      this.top = top;
      this.error = error;
    }

    @Override
    public double[] stateAfter(ProportionalHazard[] start) {
      return new double[1];
    }

    @Override
    public void use(Frailty law) {
      variance = ((GammaFrailty) law).variance();
    }

    @Override
    public Squarem.Run solve(double[] from, Convergence convergence) {
      score = top - variance;
      return new Squarem.Run(from, -score * score / 2, 1, Status.CONVERGED);
    }

    @Override
    public Squarem.Run solveForScore(double[] from, Convergence convergence) {
      Squarem.Run run = solve(from, convergence);
      score += error;
      return run;
    }

    @Override
    public double score() {
      return score;
    }

    @Override
    public ProportionalHazard[] hazards(double[] state) {
      throw new UnsupportedOperationException();
    }

    @Override
    public double[] riskWeights(double[] state) {
      throw new UnsupportedOperationException();
    }
  }

  @ParameterizedTest
  @CsvSource({"0.6, 0", "0.6, 0.001", "0.6, -2", "0.6, 500", "-0.1, 0.5", "7, -0.3"})
  void roughSlopesThatMisleadDoNotMoveTheMaximum(double top, double error) {
    FrailtyProfile.Point found =
        new FrailtyProfile(
                new Parabola(top, error),
                new FrailtyFamily(GammaFrailty::new, 1, 100),
                new Convergence(1e-6, 100),
                new ProportionalHazard[0])
            .maximum(1);
    assertEquals(Status.CONVERGED, found.status());
    assertEquals(Math.max(0, top), found.variance(), 1e-6);
  }
}
