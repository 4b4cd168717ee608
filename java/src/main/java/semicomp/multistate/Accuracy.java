package semicomp.multistate;

/**
 * How closely an average over rows is computed (docs/methods.md, section 5).
 *
 * @param tolerance the error allowed in a risk; 0 for none
 * @param plainWork the rows times steps up to which nothing is approximated
 * @param coarse whether to take the shortcuts of the releases before 0.6.2, for their saved fits
 */
public record Accuracy(double tolerance, double plainWork, boolean coarse) {
  public static final Accuracy EXACT = new Accuracy(0, Double.POSITIVE_INFINITY, false);

  /** For an estimate. */
  public static Accuracy of(double tolerance, boolean coarse) {
    return tolerance == 0 ? EXACT : new Accuracy(tolerance, 1e6, coarse);
  }

  /**
   * For what serves only the standard errors of so many subjects. At the default tolerance of 1e-6
   * it allows at most a fiftieth of a proportion's largest error.
   */
  public Accuracy forErrors(int subjects) {
    return new Accuracy(
        tolerance * Math.max(1, Math.min(200, 1e4 / Math.sqrt(subjects))), plainWork / 10, coarse);
  }

  /**
   * How fast the runs that serve errors may lengthen; see {@link Steps#merged}. An early error
   * rests on a hazard's first few jumps, whose slopes differ too much to share a run.
   */
  double growth() {
    return coarse ? Double.POSITIVE_INFINITY : 0.1;
  }

  /** Whether so many rows are to be carried one by one through so many steps. */
  public boolean plain(double rows, int steps) {
    return rows <= 1 || rows * steps <= plainWork;
  }
}
