package semicomp.method;

/** A method whose baselines have an analytic variance. */
public interface HasBaselineVariance<P> extends HasBaselines<P> {
  /** The variances, laid out as the baselines are. */
  double[] baselineVariances(P fitted, double[] times);
}
