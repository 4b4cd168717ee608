package semicomp.multistate;

/**
 * How closely an average over rows is computed (docs/methods.md, section 5).
 *
 * @param tolerance the error allowed in a risk; 0 for none
 * @param plainWork the rows times steps up to which nothing is approximated
 */
public record Accuracy(double tolerance, double plainWork) {
  public static final Accuracy EXACT = new Accuracy(0, Double.POSITIVE_INFINITY);

  /** For an estimate. */
  public static Accuracy of(double tolerance) {
    return tolerance == 0 ? EXACT : new Accuracy(tolerance, 1e6);
  }

  /**
   * For what serves only the standard errors of so many subjects. At the default tolerance of 1e-6
   * it allows at most a fiftieth of a proportion's largest error.
   */
  public Accuracy forErrors(int subjects) {
    return new Accuracy(
        tolerance * Math.max(1, Math.min(200, 1e4 / Math.sqrt(subjects))), plainWork / 10);
  }

  /** Whether so many rows are to be carried one by one through so many steps. */
  public boolean plain(double rows, int steps) {
    return rows <= 1 || rows * steps <= plainWork;
  }
}
