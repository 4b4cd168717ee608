package semicomp.bridge;

import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.numeric.DistinctRows;
import semicomp.survival.Horizons;
import semicomp.survival.ModelCurves;

/** One statistical method, set up on the data of a request. */
interface Method {
  /** A quantity as a pure function of one estimate's parameters and case weights. */
  interface Evaluator {
    double[] at(double[] parameters, double[] weights);
  }

  /** Fits one replicate from the full data's parameters. */
  interface Refitter {
    Estimate refit(double[] weights);
  }

  /** The estimate on the full data, with its diagnostics. */
  Result fit(Workers workers);

  Refitter refitter(double[] parameters);

  /** The evaluator of "curves" or "baseline". */
  Evaluator evaluator(String quantity);

  /** The evaluator of a model-based mediation method, at new rows if the request has any. */
  static Evaluator evaluator(Request request, String quantity, ModelCurves curves) {
    if (quantity.equals("baseline")) {
      return (parameters, weights) -> curves.baselines(parameters, request.doubles("at"));
    }
    Horizons horizons = request.horizons();
    if (request.has("new_rows")) {
      double[][] covariates = request.newColumns("new_x");
      return (parameters, weights) ->
          curves.each(parameters, covariates, request.integer("new_rows"), horizons);
    }
    DistinctRows sample = DistinctRows.of(request.covariates(), request.weights().length);
    return (parameters, weights) -> curves.average(parameters, sample, weights, horizons);
  }

  /** Runs a task that only this method has. */
  default Result other(String task, Workers workers) {
    throw unknown(task);
  }

  static IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException("the engine does not know " + name);
  }
}
