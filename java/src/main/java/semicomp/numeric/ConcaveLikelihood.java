package semicomp.numeric;

/**
 * A concave log-likelihood that depends on its coefficients through linear predictors. It is a
 * workspace: it stands at one point at a time and serves one thread.
 */
public interface ConcaveLikelihood {
  /** Moves to the given coefficients. */
  void moveTo(double[] coefficients);

  /** The log-likelihood at the current point; NaN or minus infinity on overflow. */
  double value();

  /** Writes the gradient and the lower triangle of minus the Hessian at the current point. */
  void derivatives(double[] gradient, double[][] information);

  /** The weighted number of outcomes, which is the scale of the information. */
  double mass();

  /** For each coefficient, the most that a unit change moves any linear predictor. */
  double[] reach();

  /** Writes the derivatives of a log-linear model of counts, from those observed and expected. */
  static void countDerivatives(
      double[][] columns,
      double[] observed,
      double[] expected,
      double[] gradient,
      double[][] information) {
    double[] product = new double[expected.length];
    for (int a = 0; a < columns.length; a++) {
      Vectors.multiply(expected, columns[a], product, 0, product.length);
      gradient[a] = Vectors.dot(observed, columns[a]) - Vectors.sum(product);
      for (int b = 0; b <= a; b++) {
        information[a][b] = Vectors.dot(product, columns[b]);
      }
    }
  }

  /** Writes the gradient alone. */
  default void gradient(double[] gradient) {
    derivatives(gradient, new double[gradient.length][gradient.length]);
  }
}
