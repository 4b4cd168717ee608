package semicomp.natural;

import java.util.function.Function;
import semicomp.cohort.Cohort;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasCurveVariance;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.numeric.Scaling;
import semicomp.prediction.EmptyStates;
import semicomp.prediction.Horizons;

/** The calls behind {@code scr_natural()}. Its only parameters are the propensity model's. */
public final class NaturalMethod implements HasCurveVariance<Propensity.Parameters> {
  public static final Registration<NaturalMethod> REGISTRATION =
      Registration.of("natural", Options.class, (options, inputs) -> new NaturalMethod(inputs))
          .serving(CurveTasks.CURVES)
          .serving(CurveTasks.COVARIANCE)
          .serving(CurveTasks.MULTIPLIERS)
          .serving(CurveTasks.PATHWAYS);

  record Options() {}

  private final Inputs inputs;
  private final Cohort cohort;
  private final Propensity propensity;

  private NaturalMethod(Inputs inputs) {
    this.inputs = inputs;
    cohort = inputs.cohort();
    propensity =
        inputs.has("parameters")
            ? new Propensity(inputs.covariates(), cohort.arm(), inputs.fitted(this).scaling())
            : Propensity.of(inputs.covariates(), cohort.arm());
  }

  @Override
  public Estimate<Propensity.Parameters> fit(Workers workers, Result diagnostics) {
    Estimate<Propensity.Parameters> estimate =
        propensity.fit(inputs.weights(), inputs.convergence());
    double[] balanced = propensity.weigh(inputs.weights(), estimate.parameters());
    diagnostics
        .with("unsupported_from", EmptyStates.firstUnsupported(cohort, balanced))
        .with("balanced_weights", balanced);
    return estimate;
  }

  @Override
  public Function<double[], Estimate<Propensity.Parameters>> refitter(
      Propensity.Parameters fitted) {
    return weights -> propensity.refit(weights, fitted, inputs.convergence());
  }

  @Override
  public Evaluator<Propensity.Parameters> curves(Horizons horizons) {
    return (parameters, weights) ->
        new NaturalEffects(cohort, propensity, weights, parameters).curves(horizons);
  }

  @Override
  public double[] covariance(Propensity.Parameters fitted, Horizons horizons) {
    return new NaturalEffects(cohort, propensity, inputs.weights(), fitted)
        .covariance(horizons, inputs.clusters());
  }

  @Override
  public double[] pack(Propensity.Parameters parameters) {
    Scaling scaling = parameters.scaling();
    return Packing.pack(scaling.centre(), scaling.scale(), parameters.coefficients());
  }

  @Override
  public Propensity.Parameters unpack(double[] saved) {
    double[][] parts = Packing.unpack(saved);
    return new Propensity.Parameters(new Scaling(parts[0], parts[1]), parts[2]);
  }
}
