package semicomp.method;

import semicomp.prediction.Horizons;

/** A mediation method whose curves are smooth in the case weights and have an analytic variance. */
public interface HasCurveVariance<P> extends HasCurves<P> {
  /**
   * The covariance of each curve with the four curves of its estimand: an array by horizon, curve
   * and partner, the first varying fastest.
   */
  double[] covariance(P fitted, Horizons horizons);
}
