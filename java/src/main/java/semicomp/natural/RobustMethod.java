package semicomp.natural;

import java.util.OptionalInt;
import java.util.function.Function;
import semicomp.cohort.Cohort;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselineVariance;
import semicomp.method.HasClock;
import semicomp.method.HasCurves;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.Task;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * The calls behind {@code scr_natural(estimator = "robust")}. All but its curves are those of the
 * weighted estimator, whose saved parameters its own begin with.
 */
public final class RobustMethod
    implements HasCurves<RobustMethod.Parameters>, HasBaselineVariance<RobustMethod.Parameters> {
  public static final Registration<RobustMethod> REGISTRATION =
      Registration.of("natural_robust", Options.class, RobustMethod::new)
          .serving(CurveTasks.CURVES)
          .serving(
              new Task<RobustMethod>(
                  "covariance", (own, inputs, workers) -> own.covariance(workers)))
          .serving(
              new Task<RobustMethod>(
                  "multipliers", (own, inputs, workers) -> own.multipliers(workers)))
          .serving(
              new Task<RobustMethod>(
                  HasClock.TESTS.name(),
                  (own, inputs, workers) ->
                      HasClock.TESTS.work().run(own.weighted, inputs, workers)))
          .serving(CurveTasks.PATHWAYS)
          .serving(BaselineTasks.BASELINES)
          .serving(BaselineTasks.VARIANCES);

  /** Uncorrected curves are the working models' own. */
  record Options(String outcome, boolean uncorrected) {}

  /** The coefficients are laid out as {@link WorkingModels#fit} says. */
  record Parameters(Propensity.Parameters propensity, double[] coefficients) {}

  private final Options options;
  private final Inputs inputs;
  private final Cohort cohort;
  private final NaturalMethod weighted;
  private final WorkingModels models;

  private RobustMethod(Options options, Inputs inputs) {
    this.options = options;
    this.inputs = inputs;
    cohort = inputs.cohort();
    weighted = new NaturalMethod(new NaturalMethod.Options(options.outcome()), inputs);
    models = new WorkingModels(cohort, inputs.covariates());
  }

  private Estimate<Parameters> withModels(
      Estimate<Propensity.Parameters> propensity, double[] weights) {
    Estimate<double[]> working = models.fit(weights, inputs.convergence());
    return new Estimate<>(
        propensity.coefficients(),
        new Parameters(propensity.parameters(), working.parameters()),
        propensity.status().and(working.status()));
  }

  private RobustEffects effects(Parameters parameters, double[] weights) {
    return new RobustEffects(
        cohort,
        models.hazards(parameters.coefficients(), weights),
        weights,
        weighted.balanced(parameters.propensity(), weights),
        (double) cohort.size() * cohort.times().length > RobustEffects.MOST_EXACT,
        !options.uncorrected());
  }

  @Override
  public Estimate<Parameters> fit(Workers workers, Result diagnostics) {
    Estimate<Parameters> estimate =
        withModels(weighted.fit(workers, diagnostics), inputs.weights());
    double[][] extremes = effects(estimate.parameters(), inputs.weights()).extremes();
    diagnostics
        .with("working", estimate.parameters().coefficients())
        .with("largest_weight", Vectors.maxAbs(extremes[0]))
        .with("first_cut", extremes[1]);
    return estimate;
  }

  @Override
  public Function<double[], Estimate<Parameters>> refitter(Parameters fitted) {
    Function<double[], Estimate<Propensity.Parameters>> propensity =
        weighted.refitter(fitted.propensity());
    return weights -> withModels(propensity.apply(weights), weights);
  }

  @Override
  public Evaluator<Parameters> curves(Horizons horizons) {
    int threads = inputs.has("replicates") ? 1 : inputs.settings().threads();
    return (parameters, weights) ->
        effects(parameters, weights)
            .curves(
                horizons,
                Outcome.named(options.outcome()),
                inputs.clusters(),
                OptionalInt.empty(),
                new Workers(threads))
            .values();
  }

  private RobustEffects.Curves fittedCurves(OptionalInt seed, Workers workers) {
    return effects(inputs.fitted(this), inputs.weights())
        .curves(
            inputs.horizons(), Outcome.named(options.outcome()), inputs.clusters(), seed, workers);
  }

  private Result covariance(Workers workers) {
    RobustEffects.Curves curves = fittedCurves(OptionalInt.empty(), workers);
    return Result.values(curves.values()).with("covariance", curves.covariance());
  }

  private Result multipliers(Workers workers) {
    RobustEffects.Curves curves = fittedCurves(OptionalInt.of(inputs.settings().seed()), workers);
    return CurveTasks.normalDraws(curves.factors(), curves.values().length, inputs, workers);
  }

  @Override
  public Evaluator<Parameters> baselines(double[] times) {
    Evaluator<Propensity.Parameters> baselines = weighted.baselines(times);
    return (parameters, weights) -> baselines.at(parameters.propensity(), weights);
  }

  @Override
  public double[] baselineVariances(Parameters fitted, double[] times) {
    return weighted.baselineVariances(fitted.propensity(), times);
  }

  @Override
  public double[] pack(Parameters parameters) {
    return Vectors.join(
        weighted.pack(parameters.propensity()), Packing.pack(parameters.coefficients()));
  }

  @Override
  public Parameters unpack(double[] saved) {
    return new Parameters(weighted.unpack(saved), Packing.unpack(saved)[3]);
  }
}
