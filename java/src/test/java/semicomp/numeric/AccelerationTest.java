package semicomp.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class AccelerationTest {
  private static final Convergence TIGHT = new Convergence(1e-11, 5000);

  private record Map(UnaryOperator<double[]> map, double near) implements Squarem.Pass {
    @Override
    public double apply(double[] from, double[] to) {
      System.arraycopy(map.apply(from), 0, to, 0, to.length);
      return 0;
    }

    @Override
    public boolean ascends() {
      return false;
    }
  }

  /** Three slow directions, and the fixed point (1, 2, 3). */
  private static double[] slow(double[] x) {
    return new double[] {1 + 0.999 * (x[0] - 1), 2 + 0.98 * (x[1] - 2), 3 + 0.8 * (x[2] - 3)};
  }

  @Test
  void mixturesRemoveSeveralSlowDirectionsInAFewPasses() {
    Squarem.Run run = Squarem.solve(new Map(AccelerationTest::slow, 10), new double[3], TIGHT);
    assertArrayEquals(new double[] {1, 2, 3}, run.point(), 1e-8);
    assertTrue(run.passes() < 15, "passes: " + run.passes());
  }

  @Test
  void mixturesDoNotSettleOnAFixedPointThatRepels() {
    // The iteration leaves 0 for 1.
    Map map = new Map(x -> new double[] {x[0] + 0.05 * x[0] * (1 - x[0] * x[0])}, 10);
    assertEquals(1, Squarem.solve(map, new double[] {0.01}, TIGHT).point()[0], 1e-8);
  }

  @Test
  void momentumOutrunsThePlainIteration() {
    Map map = new Map(AccelerationTest::slow, 0);
    double[] point = Momentum.approach(map, new double[3], 0, x -> true, 100);
    assertTrue(point[0] > 0.5 && point[0] < 1, "the plain iteration reaches 0.095: " + point[0]);
  }
}
