package semicomp.natural;

import java.util.function.Function;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselineVariance;
import semicomp.method.HasClock;
import semicomp.method.HasCurveVariance;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.numeric.Scaling;
import semicomp.prediction.Horizons;

/** The calls behind {@code scr_natural()}. Its only parameters are the propensity model's. */
public final class NaturalMethod
    implements HasCurveVariance<Propensity.Parameters>,
        HasBaselineVariance<Propensity.Parameters>,
        HasClock<Propensity.Parameters> {
  public static final Registration<NaturalMethod> REGISTRATION =
      Registration.of("natural", Options.class, NaturalMethod::new)
          .serving(BaselineTasks.BASELINES)
          .serving(BaselineTasks.VARIANCES)
          .serving(CurveTasks.CURVES)
          .serving(CurveTasks.COVARIANCE)
          .serving(CurveTasks.MULTIPLIERS)
          .serving(CurveTasks.PATHWAYS)
          .serving(HasClock.TESTS);

  record Options(String outcome) {}

  private final Inputs inputs;
  private final Cohort cohort;
  private final Function<double[], WorldSet> worlds;
  private final Propensity propensity;

  NaturalMethod(Options options, Inputs inputs) {
    this.inputs = inputs;
    cohort = inputs.cohort();
    worlds =
        NaturalEffects.worlds(
            cohort, inputs.clock(), inputs.settings().from(), Outcome.named(options.outcome()));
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
    diagnostics.with("balanced_weights", balanced);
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
        new NaturalEffects(worlds, propensity, weights, parameters).curves(horizons);
  }

  @Override
  public double[] covariance(Propensity.Parameters fitted, Horizons horizons) {
    return new NaturalEffects(worlds, propensity, inputs.weights(), fitted)
        .covariance(horizons, inputs.clusters());
  }

  /** Each subject's weight over their chance of the arm that they are in. */
  double[] balanced(Propensity.Parameters parameters, double[] weights) {
    return propensity.weigh(weights, parameters);
  }

  @Override
  public Evaluator<Propensity.Parameters> baselines(double[] times) {
    ArmHazards hazards = new ArmHazards(cohort, inputs.clock());
    return (parameters, weights) -> hazards.cumulative(balanced(parameters, weights), times);
  }

  @Override
  public double[] baselineVariances(Propensity.Parameters fitted, double[] times) {
    double[] weights = inputs.weights();
    return new ArmHazards(cohort, inputs.clock())
        .variances(
            balanced(fitted, weights),
            times,
            propensity.correction(weights, fitted),
            inputs.clusters());
  }

  @Override
  public ByTransition<double[][]> adjusted() {
    return ByTransition.of(t -> new double[0][]);
  }

  @Override
  public ByTransition<Levels> baselineLevels() {
    return ByTransition.of(t -> new Levels(cohort.arm(), 2));
  }

  @Override
  public FrailtyFamily frailty() {
    return FrailtyFamily.NONE;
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
