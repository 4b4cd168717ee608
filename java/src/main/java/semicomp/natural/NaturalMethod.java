package semicomp.natural;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.Clusters;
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
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Hazard;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Increments;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.multistate.Regime;
import semicomp.multistate.Risks;
import semicomp.multistate.Worlds;
import semicomp.numeric.Parallel;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.simulation.PathModel;

/**
 * The calls behind {@code scr_natural()}: Deng, Wang and Zhou's Theorem 2, and then their Theorem 1
 * (docs/methods.md, section 6). Its only parameters are the propensity model's.
 */
public final class NaturalMethod
    implements HasCurveVariance<Propensity.Parameters>,
        HasStepHazards<Propensity.Parameters>,
        HasPaths<Propensity.Parameters>,
        HasBaselineVariance<Propensity.Parameters>,
        HasClock<Propensity.Parameters> {
  public static final Registration<NaturalMethod> REGISTRATION =
      Registration.of("natural", Options.class, NaturalMethod::new)
          .serving(BaselineTasks.BASELINES)
          .serving(BaselineTasks.VARIANCES)
          .serving(CurveTasks.CURVES)
          .serving(PathTasks.SAMPLES)
          .serving(PathTasks.ANALYSES)
          .serving(CurveTasks.COVARIANCE)
          .serving(CurveTasks.MULTIPLIERS)
          .serving(HasClock.TESTS);

  record Options(String outcome) {}

  private final Inputs inputs;
  private final Cohort cohort;
  private final Levels levels;
  private final Propensity propensity;
  private final IllnessDeathStates.Outcome outcome;

  NaturalMethod(Options options, Inputs inputs) {
    this.inputs = inputs;
    cohort = inputs.cohort();
    levels = inputs.levels();
    outcome = IllnessDeathStates.Outcome.named(options.outcome());
    propensity =
        new Propensity(
            inputs.covariates(),
            levels,
            cohort.arm(),
            inputs.has("parameters")
                ? Optional.of(inputs.fitted(this).scaling())
                : Optional.empty());
  }

  @Override
  public Estimate<Propensity.Parameters> fit(Workers workers, Result diagnostics) {
    Estimate<Propensity.Parameters> estimate =
        propensity.fit(inputs.weights(), inputs.convergence());
    if (propensity.adjusts()) {
      diagnostics.with("balanced_weights", balanced(estimate.parameters(), inputs.weights()));
    }
    return estimate;
  }

  @Override
  public Function<double[], Estimate<Propensity.Parameters>> refitter(
      Propensity.Parameters fitted) {
    return weights -> propensity.refit(weights, fitted, inputs.convergence());
  }

  /** Each subject's weight over their chance of the arm that they are in. */
  double[] balanced(Propensity.Parameters parameters, double[] weights) {
    return propensity.weigh(weights, parameters);
  }

  AalenJohansen hazards(boolean censoring, Causes causes) {
    return new AalenJohansen(
        IllnessDeathStates.histories(cohort, inputs.clock(), censoring, causes),
        inputs.arms(),
        levels);
  }

  /** An estimand, and the model that it comes from under any weights. */
  private record Analysis(Estimands estimands, Function<double[], Estimated> fit) {}

  private List<Analysis> analyses() {
    AalenJohansen hazards = hazards(false, inputs.causes().needed());
    return inputs.estimands().stream()
        .map(
            name ->
                name.equals("prevalence")
                    ? byPrevalence(hazards)
                    : new Analysis(confoundedEstimands(), hazards::fit))
        .toList();
  }

  /** The share ill among those seen is the arm's only if all are seen from the start. */
  private Analysis byPrevalence(AalenJohansen hazards) {
    Worlds worlds = inputs.worlds();
    if (inputs.settings().from() == 0 && !cohort.delayed()) {
      return new Analysis(
          ObservedPrevalence.estimand(worlds),
          new ObservedPrevalence(hazards, cohort, levels, worlds)::fit);
    }
    List<Regime> drawn =
        worlds.map(
            world ->
                IllnessDeathStates.byPrevalence(
                    IllnessDeathStates.world(world.illness(), world.illness()), world.death()));
    return new Analysis(outcome.under(drawn), hazards::fit);
  }

  @Override
  public BiFunction<Propensity.Parameters, double[], Estimated> stepHazards() {
    AalenJohansen hazards = hazards(false, inputs.causes().needed());
    return (parameters, weights) -> hazards.fit(balanced(parameters, weights));
  }

  @Override
  public Estimands confoundedEstimands() {
    return outcome.in(inputs.worlds(), inputs.causes().needed());
  }

  @Override
  public Optional<Consumer<double[]>> correction(Propensity.Parameters fitted) {
    return propensity.adjusts()
        ? Optional.of(propensity.correction(inputs.weights(), fitted))
        : Optional.empty();
  }

  @Override
  public PathModel paths(Propensity.Parameters fitted) {
    return PathModel.of(
        hazards(false, inputs.causes()).fit(balanced(fitted, inputs.weights())).model(),
        1,
        inputs.covariates(),
        inputs.levels().of());
  }

  @Override
  public Population population() {
    return new Population(
        new double[0][], levels.of(), new int[cohort.size()], i -> !cohort.illAtEntry(i));
  }

  @Override
  public Evaluator<Propensity.Parameters> curves(Horizons horizons) {
    List<Analysis> analyses = analyses();
    Population population = population();
    return (parameters, weights) -> {
      double[] balanced = balanced(parameters, weights);
      return Vectors.join(
          analyses.stream()
              .map(
                  own ->
                      new Risks(
                              own.fit.apply(balanced).model(),
                              own.estimands,
                              horizons,
                              Accuracy.EXACT)
                          .average(population, weights))
              .toArray(double[][]::new));
    };
  }

  @Override
  public double[] influence(
      Propensity.Parameters fitted, Horizons horizons, Workers workers, Influence.Sink sink) {
    double[] weights = inputs.weights();
    Optional<Consumer<double[]>> correction = correction(fitted);
    Population population = population();
    List<Analysis> analyses = analyses();
    double[] balanced = balanced(fitted, weights);
    Parallel parallel = workers.forParts(weights.length * Math.min(4, horizons.size()));
    double[][] values = new double[analyses.size()][];
    for (int k = 0; k < values.length; k++) {
      Estimated fit = analyses.get(k).fit.apply(balanced);
      Influence.Sink next = sink.after(k * inputs.worlds().size());
      values[k] =
          new Influence(fit, correction, horizons, Accuracy.EXACT, weights.length)
              .onAverage(analyses.get(k).estimands, population, weights, parallel, next);
    }
    return Vectors.join(values);
  }

  private List<Increments> increments(AalenJohansen hazards, double[] weights) {
    return IntStream.range(0, inputs.arms() * IllnessDeathStates.transitions(inputs.causes()))
        .mapToObj(h -> hazards.amongAll(h, weights))
        .toList();
  }

  /** Nelson and Aalen's, by arm, then transition and cause, then level. */
  @Override
  public Evaluator<Propensity.Parameters> baselines(double[] times) {
    AalenJohansen hazards = hazards(false, inputs.causes());
    return (parameters, weights) -> {
      List<Increments> increments = increments(hazards, balanced(parameters, weights));
      return Vectors.join(
          IntStream.range(0, increments.size())
              .mapToObj(
                  h ->
                      Hazard.of(hazards.times(h), increments.get(h).jumps(false))
                          .baselines(new double[0], times))
              .toArray(double[][]::new));
    };
  }

  @Override
  public double[] baselineVariances(Propensity.Parameters fitted, double[] times) {
    AalenJohansen hazards = hazards(false, inputs.causes());
    double[] weights = inputs.weights();
    List<Increments> increments = increments(hazards, balanced(fitted, weights));
    Optional<Consumer<double[]>> correction = correction(fitted);
    Clusters clusters = inputs.clusters();
    return IntStream.range(0, increments.size())
        .boxed()
        .flatMap(
            h ->
                Hazard.of(hazards.times(h), increments.get(h).jumps(false))
                    .baselineInfluence(
                        increments.get(h).estimator(false), new double[0], times, weights.length))
        .mapToDouble(
            influence -> {
              correction.ifPresent(own -> own.accept(influence));
              return clusters.variance(influence);
            })
        .toArray();
  }

  @Override
  public ByTransition<double[][]> adjusted() {
    return ByTransition.of(t -> new double[0][]);
  }

  @Override
  public ByTransition<Levels> baselineLevels() {
    return ByTransition.of(t -> levels.byArm(cohort.arm()));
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
