package semicomp.inference;

/** One solution of a method's equations on the full data. */
public record Solution(Estimate estimate, double logLikelihood) {
  /** A maximum this close to the highest is one that the data do not rule out. */
  public static final double NEAR = 2;
}
