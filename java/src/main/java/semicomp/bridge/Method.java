package semicomp.bridge;

import semicomp.inference.Estimate;
import semicomp.inference.Workers;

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

  /** Runs a task that only this method has. */
  default Result other(String task, Workers workers) {
    throw unknown(task);
  }

  static IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException("the engine does not know " + name);
  }
}
