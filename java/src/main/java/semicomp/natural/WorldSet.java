package semicomp.natural;

import semicomp.prediction.Horizons;

/** The counterfactual worlds of one or both estimands, under one set of weights. */
interface WorldSet {
  /** Receives the influence values of one estimand's four curves at one horizon. */
  interface InfluenceSink {
    void accept(int estimand, int horizon, double[][] influence);
  }

  /** The number of curves. */
  int count();

  /** All the curves, laid out as {@link Horizons} says. */
  double[] curves(Horizons horizons);

  /** Each subject's weight times derivative of each curve; the sink may overwrite them. */
  void influence(Horizons horizons, InfluenceSink sink);

  /** Vectors, perhaps far shorter, that have the inner products of the influence values. */
  default void condensedInfluence(Horizons horizons, InfluenceSink sink) {
    influence(horizons, sink);
  }
}
