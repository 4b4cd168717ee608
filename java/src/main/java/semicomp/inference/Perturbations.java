package semicomp.inference;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Small moves of an estimate, along vectors whose outer products add up to its covariance. The
 * squared slopes of a smooth function along them add up to that function's variance.
 */
public record Perturbations<P>(int count, IntFunction<P> moved) {
  /** In standard errors. */
  public static final double SIZE = 1e-5;

  /**
   * A function's slope along one move, given its value at the estimate; 0 if that is not finite.
   */
  public double[] slopes(int k, Function<P, double[]> function, double[] here) {
    double[] there = function.apply(moved.apply(k));
    Arrays.setAll(there, a -> Double.isFinite(here[a]) ? (there[a] - here[a]) / SIZE : 0);
    return there;
  }
}
