package semicomp.numeric;

/** A likelihood times a normal prior of mean zero and the given precision on each coefficient. */
public final class Ridge implements ConcaveLikelihood {
  private final ConcaveLikelihood likelihood;
  private final double precision;
  private double[] point = new double[0];

  public Ridge(ConcaveLikelihood likelihood, double precision) {
    this.likelihood = likelihood;
    this.precision = precision;
  }

  @Override
  public void moveTo(double[] coefficients) {
    point = coefficients.clone();
    likelihood.moveTo(coefficients);
  }

  @Override
  public double value() {
    return likelihood.value() - precision / 2 * Vectors.dot(point, point);
  }

  @Override
  public void derivatives(double[] gradient, double[][] information) {
    likelihood.derivatives(gradient, information);
    for (int a = 0; a < point.length; a++) {
      gradient[a] -= precision * point[a];
      information[a][a] += precision;
    }
  }

  @Override
  public double mass() {
    return likelihood.mass();
  }

  @Override
  public double[] reach() {
    return likelihood.reach();
  }
}
