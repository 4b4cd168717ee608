package semicomp.numeric;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;

/**
 * Functions that are polynomials between knots. Piece 0 lies before the first knot and is measured
 * from it; piece i starts at knot i - 1 and is measured from that.
 *
 * @param functions for each, the coefficients of one piece after another, lowest power first
 */
public record SplineBasis(double[] knots, double[][] functions) {
  /** The number of coefficients of each polynomial, which is at most a quartic. */
  static final int POWERS = 5;

  /** The integrals from the first knot of B-splines that stay constant past the last. */
  public static SplineBasis integratedBSplines(double[] knots, int order) {
    int last = knots.length - 1;
    double[][] functions = new double[last + order - 1][(last + 2) * POWERS];
    for (int j = 0; j < functions.length; j++) {
      double area = 0;
      for (int i = 0; i < last; i++) {
        PolynomialFunction piece = bSpline(knots, j - order + 1, order, i);
        double width = knots[i + 1] - knots[i];
        functions[j][(i + 1) * POWERS] = area;
        double[] coefficients = piece.getCoefficients();
        for (int d = 0; d < coefficients.length; d++) {
          functions[j][(i + 1) * POWERS + d + 1] = coefficients[d] / (d + 1);
          area += coefficients[d] / (d + 1) * Math.pow(width, d + 1);
        }
      }
      functions[j][(last + 1) * POWERS] = area;
      functions[j][(last + 1) * POWERS + 1] = j == functions.length - 1 ? 1 : 0;
    }
    return new SplineBasis(knots, functions);
  }

  /** By the recursion of Cox and de Boor, on knots whose ends repeat without limit. */
  private static PolynomialFunction bSpline(double[] knots, int first, int order, int interval) {
    if (order == 1) {
      return new PolynomialFunction(new double[] {first == interval ? 1 : 0});
    }
    IntToDoubleFunction knot =
        k -> knots[Math.max(0, Math.min(knots.length - 1, k))] - knots[interval];
    return ramp(knot.applyAsDouble(first), knot.applyAsDouble(first + order - 1))
        .multiply(bSpline(knots, first, order - 1, interval))
        .add(
            ramp(knot.applyAsDouble(first + order), knot.applyAsDouble(first + 1))
                .multiply(bSpline(knots, first + 1, order - 1, interval)));
  }

  private static PolynomialFunction ramp(double zero, double one) {
    double slope = zero == one ? 0 : 1 / (one - zero);
    return new PolynomialFunction(new double[] {-zero * slope, slope});
  }

  /** Natural cubic splines, each of them 1 at one knot and 0 at the others. */
  public static SplineBasis natural(double[] knots) {
    int last = knots.length - 1;
    double[][] functions = new double[knots.length][(last + 2) * POWERS];
    for (int j = 0; j <= last; j++) {
      double[] values = new double[knots.length];
      values[j] = 1;
      PolynomialFunction[] pieces =
          last == 1
              ? new PolynomialFunction[] {
                new PolynomialFunction(
                    new double[] {values[0], (values[1] - values[0]) / (knots[1] - knots[0])})
              }
              : new SplineInterpolator().interpolate(knots, values).getPolynomials();
      for (int i = 0; i < last; i++) {
        double[] coefficients = pieces[i].getCoefficients();
        System.arraycopy(coefficients, 0, functions[j], (i + 1) * POWERS, coefficients.length);
      }
      System.arraycopy(functions[j], POWERS, functions[j], 0, 2);
      functions[j][(last + 1) * POWERS] = values[last];
      functions[j][(last + 1) * POWERS + 1] =
          pieces[last - 1].polynomialDerivative().value(knots[last] - knots[last - 1]);
    }
    return new SplineBasis(knots, functions);
  }

  /** The number of functions. */
  public int size() {
    return functions.length;
  }

  /** The piece that holds a point; a knot belongs to the piece that it ends. */
  public int piece(double at) {
    int found = Arrays.binarySearch(knots, at);
    return found >= 0 ? found : -found - 1;
  }

  /** How far a point is along its piece. */
  public double offset(int piece, double at) {
    return at - knots[Math.max(0, piece - 1)];
  }
}
