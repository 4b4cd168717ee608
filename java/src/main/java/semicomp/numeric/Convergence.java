package semicomp.numeric;

/**
 * When an iteration stops.
 *
 * @param tolerance the bound on the last pass's change in any parameter
 * @param maxPasses the number of passes after which it gives up
 */
public record Convergence(double tolerance, int maxPasses) {
  /** The same limit on passes at another tolerance. */
  public Convergence at(double otherTolerance) {
    return new Convergence(otherTolerance, maxPasses);
  }
}
