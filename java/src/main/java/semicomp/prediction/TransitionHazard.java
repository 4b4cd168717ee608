package semicomp.prediction;

/** One fitted transition of a regression model, given a frailty of one. */
public interface TransitionHazard {
  /** Each row's linear predictor. */
  double[] predictor(double[][] columns, int rows);

  /** The cumulative hazard up to and including a time. */
  double through(double time, double predictor);

  /** The cumulative hazard just before a time. */
  double before(double time, double predictor);
}
