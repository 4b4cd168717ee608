package semicomp.method;

import semicomp.inference.Workers;
import semicomp.multistate.Horizons;
import semicomp.multistate.Influence;

/** A mediation method whose curves have an influence function. */
public interface HasCurveVariance<P> extends HasCurves<P> {
  /** Returns the curves that the request asks for, and hands over the influence on them. */
  double[] influence(P fitted, Horizons horizons, Workers workers, Influence.Sink sink);

  /** Whether the draws for a band take random signs even if no clusters share a group. */
  default boolean signsAlways() {
    return false;
  }
}
