package semicomp.family;

import semicomp.cohort.Transition;

/** The likelihood of single paths, averaged over the frailty. It serves one thread. */
interface PathLaw {
  void moveTo(double[] point);

  /** Writes each path's log-likelihood, given its linear predictors. */
  void forward(Paths paths, PathValues predictors, double[] logs);

  /**
   * Differentiates a weighted sum of some of the last log-likelihoods: writes its derivatives in
   * the predictors, and keeps those in the other parameters for {@link #drain}.
   */
  void backward(Paths paths, int from, int to, double[] shares, PathValues byPredictor);

  /** Adds the derivatives that were kept to a gradient, and forgets them. */
  void drain(double[] gradient);

  /** The posterior mean of the frailty on one of the last paths. */
  double frailty(int path);

  /** A transition's cumulative hazard at a frailty that changes nothing. */
  double[] cumulative(Transition transition, double[] times, double predictor);
}
