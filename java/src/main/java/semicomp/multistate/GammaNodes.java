package semicomp.multistate;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * The logs of a gamma frailty's values, and their weights, by the trapezoidal rule. They give a
 * risk to about 1e-8. The first stands for all frailties that are too small to matter.
 */
public record GammaNodes(double[] logs, double[] weights) {
  private static final double LOWEST = -20;

  /** Weights under the exponential of minus this are left out. */
  private static final double NEGLIGIBLE = 24;

  /** For a frailty of mean 1. */
  public static GammaNodes of(double variance) {
    if (variance <= 0) {
      return new GammaNodes(new double[1], new double[] {1});
    }
    double step = 1 / Math.sqrt(5 + 1.5 / variance);
    double[] logs =
        IntStream.rangeClosed((int) Math.max(-200, LOWEST / step), 40)
            .mapToDouble(q -> q * step)
            .filter(log -> Math.expm1(log) - log < NEGLIGIBLE * variance)
            .toArray();
    double[] weights =
        Arrays.stream(logs).map(log -> Math.exp((log - Math.expm1(log)) / variance)).toArray();
    // Far below the mode the weights fall geometrically.
    weights[0] /= -Math.expm1(-step / variance);
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return new GammaNodes(logs, weights);
  }

  /** One subject at each value, from their predictor in each hazard. */
  public Rows rows(double[] predictors) {
    return new Rows(
        Arrays.stream(predictors)
            .mapToObj(own -> Arrays.stream(logs).map(log -> own + log).toArray())
            .toArray(double[][]::new),
        weights);
  }
}
