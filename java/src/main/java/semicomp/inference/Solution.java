package semicomp.inference;

/**
 * One solution of a method's equations on the full data.
 *
 * @param objective what solutions compete on: the log-likelihood, less any penalty
 */
public record Solution<P>(Estimate<P> estimate, double logLikelihood, double objective) {
  /** A maximum this close to the highest is one that the data do not rule out. */
  public static final double NEAR = 2;

  /** A solution without a penalty. */
  public Solution(Estimate<P> estimate, double logLikelihood) {
    this(estimate, logLikelihood, logLikelihood);
  }
}
