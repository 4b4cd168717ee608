package semicomp.method;

/** A method with baseline hazards. */
public interface HasBaselines<P> extends Method<P> {
  /** One cumulative baseline hazard after another, at covariates zero and the given times. */
  Evaluator<P> baselines(double[] times);
}
