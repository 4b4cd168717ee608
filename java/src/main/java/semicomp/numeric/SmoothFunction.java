package semicomp.numeric;

/** A function with a gradient. It is a workspace, and serves one thread. */
public interface SmoothFunction {
  /** Returns the value, which is not finite outside the domain, and writes the gradient. */
  double at(double[] point, double[] gradient);

  /** Whether a climb that has come to a point should give up, since values there mean little. */
  default boolean lostAt(double[] point) {
    return false;
  }
}
