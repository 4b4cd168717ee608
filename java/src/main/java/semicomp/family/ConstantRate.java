package semicomp.family;

import java.util.Arrays;
import semicomp.numeric.ConcaveLikelihood;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Vectors;

/**
 * The regression with a constant hazard, which is Poisson's. Being concave, it tells which
 * coefficients are aliased or infinite under any baseline. The intercept comes first, and is the
 * log of the rate over the crude one.
 */
final class ConstantRate implements ConcaveLikelihood {
  private final double[][] columns;
  private final double[] events;
  private final double[] exposures;
  private final double[] predictor;
  private final double[] expected;
  private final double[] reach;
  private final double crude;

  /** From the stays' scaled columns and a weight per subject. */
  ConstantRate(Stays stays, double[][] covariates, double[] weights) {
    columns = Logit.withIntercept(covariates, stays.size());
    events = stays.eventWeights(weights);
    exposures = stays.exposures(weights);
    crude = Vectors.sum(events) / Vectors.sum(exposures);
    predictor = new double[events.length];
    expected = new double[events.length];
    reach = Arrays.stream(columns).mapToDouble(Vectors::maxAbs).toArray();
  }

  double crude() {
    return crude;
  }

  Newton.Maximum fit() {
    return Newton.maximise(this, new double[columns.length], new Convergence(1e-3, 200));
  }

  @Override
  public void moveTo(double[] coefficients) {
    Vectors.combine(columns, coefficients, predictor);
    for (int j = 0; j < expected.length; j++) {
      expected[j] = exposures[j] > 0 ? crude * exposures[j] * Math.exp(predictor[j]) : 0;
    }
  }

  @Override
  public double value() {
    return Vectors.dot(events, predictor) - Vectors.sum(expected);
  }

  @Override
  public void derivatives(double[] gradient, double[][] information) {
    ConcaveLikelihood.countDerivatives(columns, events, expected, gradient, information);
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
