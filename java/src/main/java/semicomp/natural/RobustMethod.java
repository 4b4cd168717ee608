package semicomp.natural;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselineVariance;
import semicomp.method.HasClock;
import semicomp.method.HasCurveVariance;
import semicomp.method.HasPaths;
import semicomp.method.HasStepHazards;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.PathTasks;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.Task;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.multistate.Risks;
import semicomp.multistate.Worlds;
import semicomp.numeric.Vectors;
import semicomp.simulation.PathModel;

/**
 * The calls behind {@code scr_natural(estimator = "robust")}. All but its curves are those of the
 * weighted estimator, whose saved parameters its own begin with.
 */
public final class RobustMethod
    implements HasCurveVariance<RobustMethod.Parameters>,
        HasStepHazards<RobustMethod.Parameters>,
        HasPaths<RobustMethod.Parameters>,
        HasBaselineVariance<RobustMethod.Parameters> {
  public static final Registration<RobustMethod> REGISTRATION =
      Registration.of("natural_robust", Options.class, RobustMethod::new)
          .serving(CurveTasks.CURVES)
          .serving(PathTasks.SAMPLES)
          .serving(PathTasks.ANALYSES)
          .serving(CurveTasks.COVARIANCE)
          .serving(CurveTasks.MULTIPLIERS)
          .serving(
              new Task<RobustMethod>(
                  HasClock.TESTS.name(),
                  (own, inputs, workers) ->
                      HasClock.TESTS.work().run(own.weighted, inputs, workers)))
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

  private RobustMethod(Options options, Inputs inputs) {
    this.options = options;
    this.inputs = inputs;
    cohort = inputs.cohort();
    weighted = new NaturalMethod(new NaturalMethod.Options(options.outcome()), inputs);
  }

  private WorkingModels models() {
    return new WorkingModels(
        weighted.hazards(true, inputs.causes()),
        inputs.causes(),
        inputs.covariates(),
        inputs.arms());
  }

  private Estimate<Parameters> withModels(
      WorkingModels models, Estimate<Propensity.Parameters> propensity, double[] weights) {
    Estimate<double[]> working = models.fit(weights, inputs.convergence());
    return new Estimate<>(
        propensity.coefficients(),
        new Parameters(propensity.parameters(), working.parameters()),
        propensity.status().and(working.status()));
  }

  private OneStep oneStep(
      WorkingModels models,
      Parameters parameters,
      double[] weights,
      Horizons horizons,
      Optional<IllnessDeathStates.Outcome> outcome) {
    double[] balanced = weighted.balanced(parameters.propensity(), weights);
    return new OneStep(
        models,
        parameters.coefficients(),
        new OneStep.Request(
            cohort,
            inputs.levels(),
            weights,
            balanced,
            horizons,
            outcome.isPresent() ? inputs.worlds() : Worlds.againstFirst(inputs.arms()),
            inputs.accuracy()),
        outcome);
  }

  @Override
  public Estimate<Parameters> fit(Workers workers, Result diagnostics) {
    WorkingModels models = models();
    double[] weights = inputs.weights();
    Estimate<Parameters> estimate = withModels(models, weighted.fit(workers, diagnostics), weights);
    Horizons whole = new Horizons(new double[] {cohort.times()[cohort.times().length - 1]}, false);
    double[][] extremes =
        oneStep(models, estimate.parameters(), weights, whole, Optional.empty())
            .extremes(workers.forParts(weights.length));
    diagnostics
        .with("working", estimate.parameters().coefficients())
        .with("largest_weight", Vectors.maxAbs(extremes[0]))
        .with("first_cut", extremes[1]);
    return estimate;
  }

  @Override
  public Function<double[], Estimate<Parameters>> refitter(Parameters fitted) {
    WorkingModels models = models();
    Function<double[], Estimate<Propensity.Parameters>> propensity =
        weighted.refitter(fitted.propensity());
    return weights -> withModels(models, propensity.apply(weights), weights);
  }

  @Override
  public BiFunction<Parameters, double[], Estimated> stepHazards() {
    WorkingModels models = models();
    return (parameters, weights) -> models.transitions(parameters.coefficients(), weights);
  }

  @Override
  public Estimands confoundedEstimands() {
    return IllnessDeathStates.Outcome.named(options.outcome()).in(inputs.worlds(), inputs.causes());
  }

  @Override
  public PathModel paths(Parameters fitted) {
    return PathModel.of(
        stepHazards().apply(fitted, inputs.weights()).model(),
        1,
        inputs.covariates(),
        inputs.levels().of());
  }

  @Override
  public Population population() {
    return Population.of(inputs.covariates(), inputs.levels().of());
  }

  @Override
  public Evaluator<Parameters> curves(Horizons horizons) {
    if (options.uncorrected()) {
      BiFunction<Parameters, double[], Estimated> hazards = stepHazards();
      Population population = population();
      return (parameters, weights) ->
          new Risks(
                  hazards.apply(parameters, weights).model(),
                  confoundedEstimands(),
                  horizons,
                  inputs.accuracy())
              .average(population, weights);
    }
    WorkingModels models = models();
    Workers workers = new Workers(inputs.has("replicates") ? 1 : inputs.settings().threads());
    return (parameters, weights) ->
        mean(models, parameters, weights, horizons, workers, (first, t, influence) -> {});
  }

  @Override
  public double[] influence(
      Parameters fitted, Horizons horizons, Workers workers, Influence.Sink sink) {
    return mean(models(), fitted, inputs.weights(), horizons, workers, sink);
  }

  @Override
  public boolean signsAlways() {
    return true;
  }

  /**
   * The mean of the subjects' values, whose departures from it are the efficient influence
   * function.
   */
  private double[] mean(
      WorkingModels models,
      Parameters parameters,
      double[] weights,
      Horizons horizons,
      Workers workers,
      Influence.Sink sink) {
    OneStep estimator =
        oneStep(
            models,
            parameters,
            weights,
            horizons,
            Optional.of(IllnessDeathStates.Outcome.named(options.outcome())));
    double total = Vectors.sum(weights);
    int someone =
        IntStream.range(0, weights.length).filter(i -> weights[i] > 0).findFirst().orElseThrow();
    double[] means = new double[inputs.worlds().size() * horizons.size()];
    for (int t = 0; t < horizons.size(); t++) {
      double[][] values = estimator.values(t, workers.forParts(10 * weights.length));
      for (int world = 0; world < values.length; world++) {
        double[] own = values[world];
        // Values are summed less one subject's, so that equal values leave no rounding error.
        double origin = own[someone];
        Arrays.setAll(own, i -> own[i] - origin);
        double mean = Vectors.dot(own, weights) / total;
        Arrays.setAll(own, i -> weights[i] / total * (own[i] - mean));
        means[world * horizons.size() + t] = origin + mean;
      }
      sink.accept(0, t, values);
    }
    return means;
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
