package semicomp.aft;

import java.util.Arrays;
import semicomp.numeric.Vectors;
import semicomp.survival.GammaFrailty;
import semicomp.survival.Hazard;
import semicomp.survival.IllnessDeath;
import semicomp.survival.Ties;
import semicomp.survival.TransitionHazard;

/** One transition of a fitted AFT model: covariates stretch the clock of a smooth baseline. */
public final class AftHazard implements TransitionHazard {
  private final Hazard linear;
  private final HazardSmoother.Cumulative cumulative;

  /** The linear predictor at covariates zero. */
  private final double origin;

  private final double lastResidual;

  private AftHazard(AftDesign design, int k, AftParameters parameters, double[] weights) {
    Transition transition = design.transitions[k];
    Masses masses = new Masses(transition, weights);
    if (parameters.frailties().length > 0) {
      masses.useFrailties(parameters.frailties());
    }
    double[] residuals = transition.residuals(design.fromUser(k, parameters.coefficients()[k]));
    linear = new Hazard(design.scalings[k].centre(), parameters.coefficients()[k], new double[0]);
    cumulative = design.smoother(k, AftDesign.HAZARD_SMOOTHING).integrate(residuals, masses);
    origin = -Vectors.dot(linear.centre(), linear.coefficients());
    lastResidual = Arrays.stream(residuals).max().orElseThrow();
  }

  /** The three transitions under the weights that the parameters were fitted with. */
  public static AftHazard[] of(AftDesign design, double[] packed, double[] weights) {
    AftParameters parameters = AftParameters.unpack(packed);
    AftHazard[] hazards = new AftHazard[3];
    Arrays.setAll(hazards, k -> new AftHazard(design, k, parameters, weights));
    return hazards;
  }

  /** The whole model, for prediction. */
  public static IllnessDeath model(AftDesign design, double[] packed, double[] weights) {
    GammaFrailty frailty = new GammaFrailty(AftParameters.unpack(packed).variance());
    return new IllnessDeath(of(design, packed, weights), frailty, design.lead());
  }

  /** The last time at which anyone is at risk, on the clock of a subject with covariates zero. */
  public double end() {
    return Math.exp(lastResidual + origin);
  }

  /** The cumulative hazard at covariates zero; NaN past the end. */
  public double[] baseline(double[] times) {
    return Arrays.stream(times)
        .map(time -> time > Ties.justAfter(end()) ? Double.NaN : through(time, origin))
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
