package semicomp.method;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import semicomp.inference.Perturbations;
import semicomp.numeric.Vectors;

/**
 * How far a difference of two curves is from linear, along the direction that moves it most
 * (docs/methods.md, section 4). This is the quadratic coefficient of DiCiccio and Efron's (1992)
 * ABC limits times the standard error, with one direction for all times.
 */
public final class BandCurvature {
  /** The longest move, in standard errors: to near the limits, so that no error is magnified. */
  private static final double LONGEST = 2;

  /** The curves after a move of so much along each factor of their covariance. */
  private final UnaryOperator<double[]> moved;

  /** The most along any one factor. */
  private final double most;

  private BandCurvature(UnaryOperator<double[]> moved, double most) {
    this.moved = moved;
    this.most = most;
  }

  /** No weight changes by more than half, so that a refit has the fit's events and risk sets. */
  static BandCurvature inWeights(UnaryOperator<double[]> refitted) {
    return new BandCurvature(refitted, 0.5);
  }

  /**
   * The moves are short, since a parameter may be near a bound. Further factors count as linear.
   */
  public static <P> BandCurvature inParameters(
      Perturbations<P> moves, Function<P, double[]> curves) {
    return new BandCurvature(byFactor -> curves.apply(moves.along().apply(byFactor)), 0.01);
  }

  /**
   * Half of each value's second derivative along the direction of its pair; 0 if it is in none.
   *
   * @param pairs the numbers of two curves after another two
   */
  double[] of(int[] pairs, List<double[]> factors, int times) {
    double[] values = moved.apply(new double[factors.size()]);
    double[] curvature = new double[values.length];
    for (int k = 0; k < pairs.length; k += 2) {
      double[] move = direction(factors, pairs[k] * times, pairs[k + 1] * times, times);
      double length = Math.sqrt(Vectors.dot(move, move));
      if (length == 0) {
        continue;
      }
      Vectors.scale(move, Math.min(LONGEST / length, most / Vectors.maxAbs(move)));
      double[] up = moved.apply(move);
      Vectors.scale(move, -1);
      double[] down = moved.apply(move);
      double squares = Vectors.dot(move, move);
      for (int curve : new int[] {pairs[k], pairs[k + 1]}) {
        for (int a = curve * times; a < (curve + 1) * times; a++) {
          curvature[a] = ((up[a] + down[a]) / 2 - values[a]) / squares;
        }
      }
    }
    return curvature;
  }

  /** A difference's standardised factors, summed over the times at which it varies. */
  private static double[] direction(List<double[]> factors, int first, int second, int times) {
    double[] direction = new double[factors.size()];
    for (int t = 0; t < times; t++) {
      double[] own = ofValue(factors, first + t);
      double scale = Vectors.dot(own, own);
      Vectors.addScaled(own, -1, ofValue(factors, second + t));
      double squares = Vectors.dot(own, own);
      // What is left when equal curves are subtracted is rounding.
      if (squares > 1e-13 * scale) {
        Vectors.addScaled(direction, 1 / Math.sqrt(squares), own);
      }
    }
    return direction;
  }

  private static double[] ofValue(List<double[]> factors, int value) {
    return factors.stream().mapToDouble(factor -> factor[value]).toArray();
  }
}
