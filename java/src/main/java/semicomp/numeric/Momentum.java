package semicomp.numeric;

import java.util.function.Predicate;

/**
 * Carries a fixed-point iteration down a long and bumpy valley, where a leap of {@link Squarem}
 * would leave the floor. Each pass starts a little beyond the last, as in Nesterov's method, and
 * the speed is dropped whenever the iteration turns against it.
 */
public final class Momentum {
  private static final double MOST = 0.9;

  /** Until it has had this many passes to gather speed, a slow iteration may only seem settled. */
  private static final int GATHERING = 15;

  private Momentum() {}

  /**
   * The point at which the iteration is near its solution, leaves the valley, or is out of passes.
   *
   * @param first the elements before this one follow the others, and get no momentum of their own
   */
  public static double[] approach(
      Squarem.Pass pass, double[] start, int first, Predicate<double[]> inValley, int maxPasses) {
    double[] last = start.clone();
    double[] from = start.clone();
    double[] to = new double[start.length];
    int run = 0;
    for (int passes = 0; passes < maxPasses && inValley.test(from); passes++) {
      Cancellation.check();
      double value = pass.apply(from, to);
      if (!Double.isFinite(value + Squarem.largestChange(from, to)) || pass.runsOff(value, to)) {
        break;
      }
      boolean turned = Squarem.agreement(to, from, last) < 0;
      if (Squarem.largestChange(last, to) < pass.near() / (passes < GATHERING ? 10 : 1)) {
        return to;
      }
      run = turned ? 0 : run + 1;
      double share = Math.min(MOST, run / (run + 2.));
      for (int i = 0; i < to.length; i++) {
        from[i] = i < first ? to[i] : to[i] + share * (to[i] - last[i]);
        last[i] = to[i];
      }
    }
    return last;
  }
}
