package semicomp.numeric;

/**
 * When an iteration stops.
 *
 * @param tolerance the bound on the last pass's change in any parameter
 * @param maxPasses the number of passes after which it gives up
 */
public record Convergence(double tolerance, int maxPasses) {
  /**
   * For a replicate, whose error need only be small beside a standard error: a hundred times the
   * tolerance, but no more than 1e-4 unless the tolerance itself is.
   */
  public Convergence forReplicates() {
    return at(Math.max(tolerance, Math.min(100 * tolerance, 1e-4)));
  }

  /** The same limit on passes at another tolerance. */
  public Convergence at(double otherTolerance) {
    return new Convergence(otherTolerance, maxPasses);
  }
}
