package semicomp.numeric;

import java.util.Arrays;

/**
 * A combination of a basis, which also gathers the gradient of a weighted sum of its values and
 * slopes. A point costs the same however large the basis. It serves one thread.
 */
public final class Spline {
  private final SplineBasis basis;
  private final double[] coefficients;
  private final double[] moments;

  public Spline(SplineBasis basis) {
    this.basis = basis;
    coefficients = new double[basis.functions()[0].length];
    moments = new double[coefficients.length];
  }

  /** Sets each function's weight. */
  public void combine(double[] weights) {
    Vectors.combine(basis.functions(), weights, coefficients);
  }

  public double value(int piece, double x) {
    double[] c = coefficients;
    int at = piece * SplineBasis.POWERS;
    return c[at] + x * (c[at + 1] + x * (c[at + 2] + x * (c[at + 3] + x * c[at + 4])));
  }

  public double slope(int piece, double x) {
    double[] c = coefficients;
    int at = piece * SplineBasis.POWERS;
    return c[at + 1] + x * (2 * c[at + 2] + x * (3 * c[at + 3] + x * 4 * c[at + 4]));
  }

  /** The second derivative. */
  public double bend(int piece, double x) {
    int at = piece * SplineBasis.POWERS;
    return 2 * coefficients[at + 2]
        + x * (6 * coefficients[at + 3] + x * 12 * coefficients[at + 4]);
  }

  /** Adds multiples of the value and of the slope at a point to the sum. */
  public void gather(int piece, double x, double ofValue, double ofSlope) {
    int at = piece * SplineBasis.POWERS;
    double scaled = ofValue * x;
    moments[at] += ofValue;
    moments[at + 1] += scaled + ofSlope;
    moments[at + 2] += x * (scaled + 2 * ofSlope);
    moments[at + 3] += x * x * (scaled + 3 * ofSlope);
    moments[at + 4] += x * x * x * (scaled + 4 * ofSlope);
  }

  /** The sum's gradient in the weights; the sum then starts afresh. */
  public double[] drain() {
    double[] gradient = Matrices.times(basis.functions(), moments);
    Arrays.fill(moments, 0);
    return gradient;
  }
}
