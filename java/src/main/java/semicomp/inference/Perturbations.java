package semicomp.inference;

import java.util.Arrays;
import java.util.function.Function;

/**
 * Small moves of an estimate, along vectors whose outer products add up to its covariance. The
 * squared slopes of a smooth function along them add up to that function's variance.
 *
 * @param along the estimate after a move of so much along each vector
 */
public record Perturbations<P>(int count, Function<double[], P> along) {
  /** In standard errors. */
  public static final double SIZE = 1e-5;

  /**
   * A function's slope along one move, given its value at the estimate; 0 if that is not finite.
   */
  public double[] slopes(int k, Function<P, double[]> function, double[] here) {
    double[] move = new double[count];
    move[k] = SIZE;
    double[] there = function.apply(along.apply(move));
    Arrays.setAll(there, a -> Double.isFinite(here[a]) ? (there[a] - here[a]) / SIZE : 0);
    return there;
  }
}
