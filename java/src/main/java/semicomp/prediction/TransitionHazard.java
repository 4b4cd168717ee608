package semicomp.prediction;

/** One fitted transition of a regression model, given a frailty of one. */
public interface TransitionHazard {
  /** Each row's linear predictor. */
  double[] predictor(double[][] columns, int rows);

  /** The cumulative hazard up to and including a time. */
  double through(double time, double predictor);

  /** The cumulative hazard just before a time. */
  double before(double time, double predictor);

  /**
   * The cumulative hazard that moves probability, which under ties is more than the estimate.
   *
   * @param finite the sum of the finite jumps
   * @param infiniteJumps the number of infinite ones, each of which empties the state
   */
  record Moved(double finite, int infiniteJumps) {
    public static final Moved NONE = new Moved(0, 0);

    /** What has been added since an earlier time. */
    double since(Moved earlier) {
      return infiniteJumps > earlier.infiniteJumps
          ? Double.POSITIVE_INFINITY
          : Math.max(0, finite - earlier.finite);
    }
  }

  /** That hazard up to and including a time. */
  default Moved movedThrough(double time, double predictor) {
    return new Moved(through(time, predictor), 0);
  }

  /** That hazard just before a time. */
  default Moved movedBefore(double time, double predictor) {
    return new Moved(before(time, predictor), 0);
  }

  /** Whether a predictor multiplies the hazard by its {@link #ratio}. */
  default boolean proportional() {
    return false;
  }

  /** The hazard ratio of a predictor, kept from overflowing. */
  static double ratio(double predictor) {
    return Math.exp(Math.min(300, predictor));
  }

  /** The hazard in one level of a stratified baseline. */
  default TransitionHazard inLevel(int level) {
    return this;
  }
}
