package semicomp.survival;

import semicomp.numeric.DistinctRows;

/** What a model-based mediation method evaluates from its saved parameters. */
public interface ModelCurves {
  /** One cumulative baseline hazard after another, at the given times. */
  double[] baselines(double[] parameters, double[] at);

  /** The curves of one row of covariates after another. */
  double[] each(double[] parameters, double[][] covariates, int rows, Horizons horizons);

  /** The curves averaged over the sample. */
  double[] average(double[] parameters, DistinctRows sample, double[] weights, Horizons horizons);
}
