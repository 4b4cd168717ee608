package semicomp.prediction;

import java.util.Arrays;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunctionLagrangeForm;

/** A polynomial in the only curve, which is the time of illness itself. */
final class PolynomialShift implements OnsetShift {
  private final int from;
  private final int to;
  private final double middle;

  /** What takes the piece to between -1 and 1, where the polynomials are defined. */
  private final double stretch;

  private final PolynomialFunction value;
  private final PolynomialFunction slope;
  private final PolynomialFunction bow;
  private final double pace;

  /** Through values at nodes, which are shares of the way from the first onset to the last. */
  PolynomialShift(double[] onsets, int from, int to, double[] nodes, double[] values) {
    this.from = from;
    this.to = to;
    middle = (onsets[from] + onsets[to - 1]) / 2;
    stretch = to - from > 1 ? 2 / (onsets[to - 1] - onsets[from]) : 0;
    double[] centred = Arrays.stream(nodes).map(node -> 2 * node - 1).toArray();
    value =
        new PolynomialFunction(
            new PolynomialFunctionLagrangeForm(centred, values).getCoefficients());
    slope = value.polynomialDerivative();
    bow = slope.polynomialDerivative();
    double higher = Math.max(Math.sqrt(bound(bow)), Math.cbrt(bound(bow.polynomialDerivative())));
    pace = stretch * Math.max(bound(slope), higher);
  }

  private static double bound(PolynomialFunction polynomial) {
    double sum = 0;
    for (double coefficient : polynomial.getCoefficients()) {
      sum += Math.abs(coefficient);
    }
    return sum;
  }

  @Override
  public int from() {
    return from;
  }

  @Override
  public int to() {
    return to;
  }

  @Override
  public double at(double[] point, int first) {
    return value.value((point[first] - middle) * stretch);
  }

  @Override
  public double slope(double[] point, int first, int curve) {
    return slope.value((point[first] - middle) * stretch) * stretch;
  }

  @Override
  public double bow(double[] point, int first) {
    return bow.value((point[first] - middle) * stretch) * stretch * stretch;
  }

  @Override
  public double travel(double[] range, int first) {
    return pace * range[first];
  }

  @Override
  public double size() {
    return bound(value);
  }
}
