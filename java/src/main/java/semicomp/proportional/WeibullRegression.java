package semicomp.proportional;

import java.util.Arrays;
import semicomp.numeric.ConcaveLikelihood;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Vectors;

/**
 * A Weibull regression that ignores delayed entry, from which other models set out. Its log
 * cumulative hazard is linear in an intercept, the covariates and the log time, whose coefficient
 * is the shape.
 */
public final class WeibullRegression implements ConcaveLikelihood {
  private final double[][] columns;
  private final double[] weights;
  private final double[] events;
  private final double meanLogTime;
  private final double[] predictor;
  private final double[] hazard;
  private final double[] reach;
  private double shape;

  /**
   * A fit, whose log cumulative hazard is level + shape * (log time - covariates * slopes).
   *
   * @param slopes the coefficients on log time
   */
  public record Fit(double level, double shape, double[] slopes) {}

  /** From each subject's weight, and the same where there is an event and zero elsewhere. */
  public WeibullRegression(
      double[][] covariates, double[] logTimes, double[] weights, double[] events) {
    int size = weights.length;
    this.weights = weights;
    this.events = events;
    columns = Arrays.copyOf(Logit.withIntercept(covariates, size), covariates.length + 2);
    meanLogTime = Vectors.dot(weights, logTimes) / Vectors.sum(weights);
    columns[covariates.length + 1] =
        Arrays.stream(logTimes, 0, size).map(t -> t - meanLogTime).toArray();
    predictor = new double[size];
    hazard = new double[size];
    // The log of the shape is no log-sum-exp term, so every step must be checked.
    reach = Arrays.stream(columns).mapToDouble(column -> 100 * Vectors.maxAbs(column)).toArray();
  }

  /** The maximum, to the accuracy that a start needs. */
  public Fit fit() {
    int last = columns.length - 1;
    double[] from = new double[columns.length];
    from[last] = Math.min(1, 500 / reach[last]);
    double[] top = Newton.maximise(this, from, new Convergence(1e-4, 100)).point();
    return new Fit(
        top[0] - top[last] * meanLogTime,
        top[last],
        Arrays.stream(top, 1, last).map(slope -> -slope / top[last]).toArray());
  }

  @Override
  public void moveTo(double[] coefficients) {
    shape = coefficients[columns.length - 1];
    Vectors.combine(columns, coefficients, predictor);
    for (int j = 0; j < hazard.length; j++) {
      hazard[j] = weights[j] * Math.exp(predictor[j]);
    }
  }

  @Override
  public double value() {
    return mass() * Math.log(shape) + Vectors.dot(events, predictor) - Vectors.sum(hazard);
  }

  @Override
  public void derivatives(double[] gradient, double[][] information) {
    ConcaveLikelihood.countDerivatives(columns, events, hazard, gradient, information);
    int last = columns.length - 1;
    gradient[last] += mass() / shape;
    information[last][last] += mass() / (shape * shape);
  }

  @Override
  public double mass() {
    return Vectors.sum(events);
  }

  @Override
  public double[] reach() {
    return reach;
  }
}
