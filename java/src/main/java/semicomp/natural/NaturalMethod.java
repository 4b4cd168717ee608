package semicomp.natural;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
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
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.Hazard;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Increments;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.multistate.Regime;
import semicomp.multistate.Risks;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;

/**
 * The calls behind {@code scr_natural()}: Deng, Wang and Zhou's Theorem 2, and then their Theorem 1
 * (docs/methods.md, section 6). Its only parameters are the propensity model's.
 */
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
    diagnostics.with("balanced_weights", balanced(estimate.parameters(), inputs.weights()));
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

  AalenJohansen hazards(boolean censoring) {
    return new AalenJohansen(
        IllnessDeathStates.histories(cohort, inputs.clock(), censoring), 2, levels);
  }

  private boolean hasPrevalence() {
    return inputs.clock() == Clock.STUDY && outcome == IllnessDeathStates.Outcome.DEATH;
  }

  /** The share ill among those seen is the arm's only if all are seen from the start. */
  private boolean observesPrevalence() {
    return hasPrevalence() && inputs.settings().from() == 0 && !cohort.delayed();
  }

  private Estimands estimands() {
    List<Regime> regimes = new ArrayList<>(Estimands.worlds(IllnessDeathStates::world));
    if (hasPrevalence()) {
      List<Regime> sources =
          observesPrevalence()
              ? List.of(IllnessDeathStates.observed(0), IllnessDeathStates.observed(1))
              : List.of(regimes.get(0), regimes.get(3));
      regimes.addAll(
          Estimands.worlds((z1, z2) -> IllnessDeathStates.byPrevalence(sources.get(z1), z2)));
    }
    return outcome.under(regimes);
  }

  private Population population() {
    return new Population(
        new double[0][], levels.of(), new int[cohort.size()], i -> !cohort.illAtEntry(i));
  }

  @Override
  public Evaluator<Propensity.Parameters> curves(Horizons horizons) {
    AalenJohansen hazards = hazards(observesPrevalence());
    Population population = population();
    return (parameters, weights) ->
        new Risks(
                hazards.fit(balanced(parameters, weights)).model(),
                estimands(),
                horizons,
                Accuracy.EXACT)
            .average(population, weights);
  }

  @Override
  public double[] influence(
      Propensity.Parameters fitted, Horizons horizons, Workers workers, Influence.Sink sink) {
    double[] weights = inputs.weights();
    AalenJohansen.Fit fit = hazards(observesPrevalence()).fit(balanced(fitted, weights));
    Population population = population();
    fit.influence(horizons, propensity.correction(weights, fitted))
        .onAverage(estimands(), population, weights, workers.forParts(weights.length), sink);
    return new Risks(fit.model(), estimands(), horizons, Accuracy.EXACT)
        .average(population, weights);
  }

  /** Nelson and Aalen's, by arm, then transition, then level. */
  @Override
  public Evaluator<Propensity.Parameters> baselines(double[] times) {
    AalenJohansen hazards = hazards(false);
    return (parameters, weights) -> {
      List<Increments> increments = hazards.fit(balanced(parameters, weights)).increments();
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
    AalenJohansen hazards = hazards(false);
    double[] weights = inputs.weights();
    List<Increments> increments = hazards.fit(balanced(fitted, weights)).increments();
    Consumer<double[]> correction = propensity.correction(weights, fitted);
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
              correction.accept(influence);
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
