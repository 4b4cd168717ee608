package semicomp.method;

import java.util.List;
import java.util.function.Function;
import semicomp.inference.CurveVariance;
import semicomp.numeric.Vectors;

/**
 * How far a difference of two curves is from linear in the weights, along the direction that moves
 * it most (docs/methods.md, section 4). This is the quadratic coefficient of DiCiccio and Efron's
 * (1992) ABC limits, times the standard error, with one direction for all times.
 */
final class Curvature {
  /** The tilt, in standard errors: near where the limits lie, so that no error is magnified. */
  private static final double TILT = 2;

  /** No weight moves by more than this share, so a refit has the fit's events and risk sets. */
  private static final double MOST_CHANGE = 0.5;

  private final CurveVariance variance;
  private final List<double[]> factors;
  private final Function<double[], double[]> refitted;
  private final double[] weights;
  private final int times;

  /** From the curves as a function of the weights, and their variance with its factors. */
  Curvature(
      CurveVariance variance,
      List<double[]> factors,
      Function<double[], double[]> refitted,
      double[] weights,
      int times) {
    this.variance = variance;
    this.factors = factors;
    this.refitted = refitted;
    this.weights = weights;
    this.times = times;
  }

  /**
   * Half of each value's second derivative along the direction of its pair; 0 if it is in none.
   *
   * @param pairs the numbers of two curves after another two
   */
  double[] of(int[] pairs) {
    double[] values = refitted.apply(weights);
    double[] curvature = new double[values.length];
    for (int k = 0; k < pairs.length; k += 2) {
      double[] direction = direction(pairs[k] * times, pairs[k + 1] * times);
      double length = Math.sqrt(Vectors.dot(direction, direction));
      if (length == 0) {
        continue;
      }
      double step = Math.min(TILT / length, MOST_CHANGE / Vectors.maxAbs(direction));
      double[] up = refitted.apply(variance.tilted(weights, direction, step));
      double[] down = refitted.apply(variance.tilted(weights, direction, -step));
      for (int curve : new int[] {pairs[k], pairs[k + 1]}) {
        for (int a = curve * times; a < (curve + 1) * times; a++) {
          curvature[a] = ((up[a] + down[a]) / 2 - values[a]) / Math.pow(step * length, 2);
        }
      }
    }
    return curvature;
  }

  /** The standardised influence on a difference, summed over the times at which it varies. */
  private double[] direction(int first, int second) {
    double[] direction = new double[factors.size()];
    for (int t = 0; t < times; t++) {
      double[] own = influence(first + t);
      double scale = Vectors.dot(own, own);
      Vectors.addScaled(own, -1, influence(second + t));
      double squares = Vectors.dot(own, own);
      // What is left when equal curves are subtracted is rounding.
      if (squares > 1e-13 * scale) {
        Vectors.addScaled(direction, 1 / Math.sqrt(squares), own);
      }
    }
    return direction;
  }

  private double[] influence(int value) {
    return factors.stream().mapToDouble(factor -> factor[value]).toArray();
  }
}
