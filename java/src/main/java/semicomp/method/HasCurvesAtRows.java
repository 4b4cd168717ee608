package semicomp.method;

import semicomp.multistate.Horizons;

/** A mediation method with a model of the outcome, which gives curves at any covariates. */
public interface HasCurvesAtRows<P> extends HasCurves<P> {
  /** The curves of one row of covariates after another. */
  Evaluator<P> curvesAt(double[][] covariates, int rows, Horizons horizons);
}
