package semicomp.aft;

import java.util.Arrays;
import semicomp.numeric.ConcaveLikelihood;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Vectors;

/**
 * A Weibull regression that ignores delayed entry: the default start. Its log cumulative hazard is
 * linear in an intercept, the covariates and the log time, whose coefficient is the shape.
 */
final class WeibullStart implements ConcaveLikelihood {
  /** A start is not taken further out than this, in log time per typical spread. */
  private static final double FARTHEST = 3;

  private final double[][] columns;
  private final KernelWeights masses;
  private final double[] predictor;
  private final double[] hazard;
  private final double[] reach;
  private double shape;

  WeibullStart(double[][] covariates, double[] logTimes, KernelWeights masses) {
    int size = masses.weights.length;
    this.masses = masses;
    columns = Arrays.copyOf(Logit.withIntercept(covariates, size), covariates.length + 2);
    double mean = Vectors.dot(masses.weights, logTimes) / Vectors.sum(masses.weights);
    columns[covariates.length + 1] = Arrays.stream(logTimes, 0, size).map(t -> t - mean).toArray();
    predictor = new double[size];
    hazard = new double[size];
    // The log of the shape is no log-sum-exp term, so every step must be checked.
    reach = Arrays.stream(columns).mapToDouble(column -> 100 * Vectors.maxAbs(column)).toArray();
  }

  /** The coefficients on log time. */
  static double[] start(LogTimeSample transition, KernelWeights masses) {
    int width = transition.columns().length;
    WeibullStart model =
        new WeibullStart(transition.clipped(SmoothProfile.OUTLYING), transition.logTimes(), masses);
    double[] from = new double[width + 2];
    from[width + 1] = Math.min(1, 500 / model.reach[width + 1]);
    double[] top = Newton.maximise(model, from, new Convergence(1e-4, 100)).point();
    return Arrays.stream(top, 1, width + 1)
        .map(slope -> Math.max(-FARTHEST, Math.min(FARTHEST, -slope / top[width + 1])))
        .toArray();
  }

  @Override
  public void moveTo(double[] coefficients) {
    shape = coefficients[columns.length - 1];
    Vectors.combine(columns, coefficients, predictor);
    for (int j = 0; j < hazard.length; j++) {
      hazard[j] = masses.weights[j] * Math.exp(predictor[j]);
    }
  }

  @Override
  public double value() {
    return mass() * Math.log(shape) + Vectors.dot(masses.events, predictor) - Vectors.sum(hazard);
  }

  @Override
  public void derivatives(double[] gradient, double[][] information) {
    double[] product = new double[hazard.length];
    for (int a = 0; a < columns.length; a++) {
      Vectors.multiply(hazard, columns[a], product, 0, product.length);
      gradient[a] = Vectors.dot(masses.events, columns[a]) - Vectors.sum(product);
      for (int b = 0; b <= a; b++) {
        information[a][b] = Vectors.dot(product, columns[b]);
      }
    }
    int last = columns.length - 1;
    gradient[last] += mass() / shape;
    information[last][last] += mass() / (shape * shape);
  }

  @Override
  public double mass() {
    return Vectors.sum(masses.events);
  }

  @Override
  public double[] reach() {
    return reach;
  }
}
