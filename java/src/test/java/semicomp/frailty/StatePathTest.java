package semicomp.frailty;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;

class StatePathTest {
  private static double[] state(double variance) {
    double at = Math.log1p(variance);
    return new double[] {1 - 2 * at, at * at};
  }

  @Test
  void threeStatesForeseeAParabola() {
    StatePath path = new StatePath();
    for (double variance : new double[] {0.5, 1, 2}) {
      path.add(variance, state(variance));
    }
    assertArrayEquals(state(1.4), path.guess(1.4), 1e-12);
    assertArrayEquals(state(2.5), path.guess(2.5), 1e-12);
  }

  @Test
  void closeStatesAreNotExtrapolatedFar() {
    StatePath path = new StatePath();
    path.add(1, new double[] {0});
    path.add(1.001, new double[] {1});
    assertArrayEquals(new double[] {1}, path.guess(5), 0);
  }
}
