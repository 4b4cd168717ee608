package semicomp.multistate;

/**
 * A target's slopes in one hazard.
 *
 * @param byLogJump in the logs of the baseline's jumps; zero before {@code from} and from {@code
 *     to} on
 * @param byCoefficient in the coefficients, with the baseline held at their centre
 * @param work room for one number more than there are jumps
 */
public record Gradient(
    double[] byLogJump, int from, int to, double[] byCoefficient, double[] work) {
  /** With slopes in any of the jumps. */
  public Gradient(double[] byLogJump, double[] byCoefficient) {
    this(byLogJump, 0, byLogJump.length, byCoefficient, new double[byLogJump.length + 1]);
  }
}
