package semicomp.multistate;

/**
 * A target's slopes in one hazard.
 *
 * @param byLogJump in the logs of the baseline's jumps
 * @param end the jump from which on those are zero
 * @param byCoefficient in the coefficients, with the baseline held at their centre
 * @param work room for one number more than there are jumps
 */
public record Gradient(double[] byLogJump, int end, double[] byCoefficient, double[] work) {
  /** With slopes in any of the jumps. */
  public Gradient(double[] byLogJump, double[] byCoefficient) {
    this(byLogJump, byLogJump.length, byCoefficient, new double[byLogJump.length + 1]);
  }
}
