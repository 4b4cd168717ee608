package semicomp.aft;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;
import semicomp.prediction.TransitionHazard;
import semicomp.proportional.ProportionalHazard;

/** One transition of a fitted AFT model: covariates stretch the clock of a smooth baseline. */
final class AftHazard implements TransitionHazard {
  private final ProportionalHazard linear;
  private final HazardSmoother.Cumulative cumulative;

  /** The linear predictor at covariates zero. */
  private final double origin;

  private final double end;

  private AftHazard(AftBlock block, double[] coefficients, double[] frailties, double[] weights) {
    KernelWeights masses = new KernelWeights(block.sample(), weights);
    if (frailties.length > 0) {
      masses.useFrailties(frailties);
    }
    double[] residuals = block.sample().residuals(block.fromUser(coefficients));
    linear = new ProportionalHazard(block.scaling().centre(), coefficients, new double[0]);
    cumulative = block.smoother(AftDesign.HAZARD_SMOOTHING).integrate(residuals, masses);
    origin = -Vectors.dot(linear.centre(), linear.coefficients());
    end = end(residuals, origin);
  }

  /** The three transitions under the weights that the parameters were fitted with. */
  static ByTransition<AftHazard> of(AftDesign design, AftParameters parameters, double[] weights) {
    return ByTransition.of(
        t ->
            new AftHazard(
                design.blocks.get(t),
                parameters.coefficients().get(t),
                parameters.frailties(),
                weights));
  }

  /** The last time at which anyone is at risk, on the clock of a subject with covariates zero. */
  static double end(AftBlock block, double[] coefficients) {
    return end(
        block.sample().residuals(block.fromUser(coefficients)),
        -Vectors.dot(block.scaling().centre(), coefficients));
  }

  private static double end(double[] residuals, double origin) {
    return Math.exp(Arrays.stream(residuals).max().orElseThrow() + origin);
  }

  /** The cumulative hazard at covariates zero; NaN past the end. */
  double[] baseline(double[] times) {
    return Arrays.stream(times)
        .map(time -> time > Ties.justAfter(end) ? Double.NaN : through(time, origin))
        .toArray();
  }

  @Override
  public double[] predictor(double[][] columns, int rows) {
    return linear.predictor(columns, rows);
  }

  @Override
  public double through(double time, double predictor) {
    return cumulative.at(Math.log(time) - predictor);
  }

  @Override
  public double before(double time, double predictor) {
    return through(time, predictor);
  }
}
