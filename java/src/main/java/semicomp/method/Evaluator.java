package semicomp.method;

/** A quantity as a pure function of one estimate's parameters and case weights. */
public interface Evaluator<P> {
  double[] at(P parameters, double[] weights);
}
