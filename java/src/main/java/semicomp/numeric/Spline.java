package semicomp.numeric;

import java.util.Arrays;

/**
 * A combination of a basis, which also gathers the gradient of a weighted sum of its values and
 * slopes. A point costs the same however large the basis. It serves one thread.
 */
public final class Spline {
  private final SplineBasis basis;
  private final int powers;
  private final double[] coefficients;
  private final double[] moments;

  public Spline(SplineBasis basis) {
    this.basis = basis;
    powers = basis.powers();
    coefficients = new double[basis.functions()[0].length];
    moments = new double[coefficients.length];
  }

  /** Sets each function's weight. */
  public void combine(double[] weights) {
    Vectors.combine(basis.functions(), weights, coefficients);
  }

  public double value(int piece, double offset) {
    int at = piece * powers;
    double value = coefficients[at + powers - 1];
    for (int d = powers - 2; d >= 0; d--) {
      value = value * offset + coefficients[at + d];
    }
    return value;
  }

  public double slope(int piece, double offset) {
    double slope = 0;
    for (int d = powers - 1; d > 0; d--) {
      slope = slope * offset + d * coefficients[piece * powers + d];
    }
    return slope;
  }

  /** The second derivative. */
  public double bend(int piece, double offset) {
    double bend = 0;
    for (int d = powers - 1; d > 1; d--) {
      bend = bend * offset + d * (d - 1) * coefficients[piece * powers + d];
    }
    return bend;
  }

  /** Adds multiples of the value and of the slope at a point to the sum. */
  public void gather(int piece, double offset, double ofValue, double ofSlope) {
    int at = piece * powers;
    double power = 1;
    moments[at] += ofValue;
    for (int d = 1; d < powers; d++) {
      moments[at + d] += power * (ofValue * offset + d * ofSlope);
      power *= offset;
    }
  }

  /** The sum's gradient in the weights; the sum then starts afresh. */
  public double[] drain() {
    double[] gradient = Matrices.times(basis.functions(), moments);
    Arrays.fill(moments, 0);
    return gradient;
  }
}
