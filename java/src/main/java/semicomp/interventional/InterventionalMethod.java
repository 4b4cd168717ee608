package semicomp.interventional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.Levels;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.GammaFrailty;
import semicomp.inference.Clusters;
import semicomp.inference.Estimate;
import semicomp.inference.EventTally;
import semicomp.inference.FittedCox;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselineVariance;
import semicomp.method.HasClock;
import semicomp.method.HasCoefficients;
import semicomp.method.HasCoxModels;
import semicomp.method.HasCurveVariance;
import semicomp.method.HasCurvesAtRows;
import semicomp.method.HasPaths;
import semicomp.method.HasResiduals;
import semicomp.method.HasStepHazards;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.PathTasks;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.SavedSystem;
import semicomp.method.Task;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Estimator;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.Histories;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.multistate.Risks;
import semicomp.numeric.Matrices;
import semicomp.numeric.Parallel;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.simulation.PathModel;

/** The calls behind {@code scr_interventional()}. Its parameters are each arm's. */
public final class InterventionalMethod
    implements HasCoefficients<List<ArmModel.Parameters>>,
        HasCurvesAtRows<List<ArmModel.Parameters>>,
        HasCurveVariance<List<ArmModel.Parameters>>,
        HasStepHazards<List<ArmModel.Parameters>>,
        HasPaths<List<ArmModel.Parameters>>,
        HasBaselineVariance<List<ArmModel.Parameters>>,
        HasClock<List<ArmModel.Parameters>>,
        HasCoxModels<List<ArmModel.Parameters>>,
        HasResiduals<List<ArmModel.Parameters>> {
  public static final Registration<InterventionalMethod> REGISTRATION = named("interventional");

  /** Fits with a confounder at visits are saved under a name of their own. */
  public static final Registration<InterventionalMethod> WITH_VISITS =
      named("interventional_visits");

  /**
   * The user's choices.
   *
   * @param frailtySd null unless the user fixed it
   * @param confounderLevels 0 unless it is measured at visits
   */
  record Options(
      boolean frailty,
      Double frailtySd,
      boolean illnessTime,
      int confounderLevels,
      String outcome) {
    FrailtyFamily family() {
      return frailtySd != null
          ? NormalFrailty.fixed(frailtySd)
          : frailty ? NormalFrailty.estimated() : FrailtyFamily.NONE;
    }
  }

  private final Options options;
  private final Inputs inputs;
  private final Cohort cohort;
  private final double[][] covariates;
  private final ConfoundedStates states;
  private final Optional<Visits> visits;
  private final List<ArmModel> arms;

  private InterventionalMethod(Options options, Inputs inputs) {
    this.options = options;
    this.inputs = inputs;
    cohort = inputs.cohort();
    visits = options.confounderLevels() > 0 ? Optional.of(visits(inputs)) : Optional.empty();
    Optional<Events> event =
        inputs.has("confounder_rank") ? Optional.of(inputs.events("confounder")) : Optional.empty();
    states =
        new ConfoundedStates(
            Math.max(options.confounderLevels(), event.isPresent() ? 2 : 1),
            visits.isPresent(),
            inputs.clock(),
            options.illnessTime(),
            inputs.causes());
    Histories histories =
        states.histories(
            cohort,
            (path, i) -> {
              visits.ifPresent(own -> own.addTo(path, i, states));
              event.filter(own -> own.seen()[i]).ifPresent(own -> path.add(own.rank()[i], 0));
            });
    covariates = inputs.covariates();
    Levels levels = inputs.levels();
    arms = byArm(z -> new ArmModel(states, histories, visits, z, levels, covariates));
  }

  private static Registration<InterventionalMethod> named(String name) {
    return Registration.of(name, Options.class, InterventionalMethod::new)
        .serving(CurveTasks.CURVES)
        .serving(PathTasks.SAMPLES)
        .serving(PathTasks.ANALYSES)
        .serving(CurveTasks.COVARIANCE)
        .serving(CurveTasks.MULTIPLIERS)
        .serving(HasClock.TESTS)
        .serving(HasCoxModels.TESTS)
        .serving(HasResiduals.TALLIES)
        .serving(BaselineTasks.BASELINES)
        .serving(BaselineTasks.VARIANCES)
        .serving(
            new Task<InterventionalMethod>(
                "coefficient_covariance", (own, inputs, workers) -> own.covariance()));
  }

  private static Visits visits(Inputs inputs) {
    double[] times = inputs.doubles("visits");
    int[] flat = inputs.integers("visit_levels");
    int size = inputs.weights().length;
    int[][] levels = new int[times.length + 1][];
    Arrays.setAll(levels, v -> Arrays.copyOfRange(flat, v * size, (v + 1) * size));
    return new Visits(inputs.cohort(), times, levels);
  }

  private <T> List<T> byArm(IntFunction<T> value) {
    return IntStream.range(0, inputs.arms()).mapToObj(value).toList();
  }

  private <T> List<T> ofAllArms(IntFunction<List<T>> values) {
    return byArm(values).stream().flatMap(List::stream).toList();
  }

  private CoxSystem system(int arm) {
    return arms.get(arm).system(options.family(), inputs.ties(), inputs.convergence());
  }

  @Override
  public ByTransition<double[][]> adjusted() {
    return ByTransition.of(t -> covariates);
  }

  @Override
  public ByTransition<Levels> baselineLevels() {
    return ByTransition.of(t -> inputs.levels().byArm(cohort.arm()));
  }

  /**
   * The test of a clock has an estimated gamma frailty stand for this model's, whatever its size.
   */
  @Override
  public FrailtyFamily frailty() {
    return options.family().largest() > 0 ? GammaFrailty.ESTIMATED : FrailtyFamily.NONE;
  }

  /** Every combination of the arms' maxima, the highest first. */
  @Override
  public List<Solution<List<ArmModel.Parameters>>> solve(Workers workers, Result diagnostics) {
    List<List<Solution<ArmModel.Parameters>>> maxima = new ArrayList<>(byArm(z -> List.of()));
    workers
        .forParts(cohort.size())
        .each(arms.size(), z -> maxima.set(z, arms.get(z).maxima(system(z), inputs.weights())));
    diagnostics.withEach("arm_status", maxima, own -> own.get(0).estimate().status().code());
    List<List<Solution<ArmModel.Parameters>>> combined = List.of(List.of());
    for (List<Solution<ArmModel.Parameters>> own : maxima) {
      combined =
          combined.stream()
              .flatMap(
                  earlier ->
                      own.stream()
                          .map(one -> Stream.concat(earlier.stream(), Stream.of(one)).toList()))
              .toList();
    }
    return combined.stream()
        .map(this::join)
        .sorted(Comparator.comparingDouble(both -> -both.logLikelihood()))
        .toList();
  }

  private Solution<List<ArmModel.Parameters>> join(List<Solution<ArmModel.Parameters>> each) {
    List<Estimate<ArmModel.Parameters>> estimates = each.stream().map(Solution::estimate).toList();
    List<ArmModel.Parameters> parameters = estimates.stream().map(Estimate::parameters).toList();
    double[] deviations =
        parameters.stream()
            .filter(own -> options.frailty() || options.frailtySd() != null)
            .mapToDouble(own -> Math.sqrt(own.hazards().variance()))
            .toArray();
    return new Solution<>(
        new Estimate<>(
            Vectors.join(
                Stream.concat(estimates.stream().map(Estimate::coefficients), Stream.of(deviations))
                    .toArray(double[][]::new)),
            parameters,
            estimates.stream().map(Estimate::status).reduce(Status::and).orElseThrow()),
        each.stream().mapToDouble(Solution::logLikelihood).sum());
  }

  @Override
  public Function<double[], Estimate<List<ArmModel.Parameters>>> refitter(
      List<ArmModel.Parameters> fitted) {
    List<CoxSystem> systems = byArm(this::system);
    return weights ->
        join(byArm(z -> arms.get(z).refit(systems.get(z), weights, fitted.get(z)))).estimate();
  }

  private FittedModel model(List<ArmModel.Parameters> fitted) {
    return new FittedModel(states.model(), ofAllArms(z -> arms.get(z).hazards(fitted.get(z))));
  }

  private Risks risks(List<ArmModel.Parameters> fitted, Horizons horizons) {
    return new Risks(model(fitted), confoundedEstimands(), horizons, inputs.accuracy());
  }

  /** Those who entered healthy, each at their first level of a confounder at visits. */
  private Population sample() {
    int[] first = visits.map(own -> own.levels()[0]).orElseGet(() -> new int[cohort.size()]);
    return new Population(covariates, inputs.levels().of(), first, i -> !cohort.illAtEntry(i));
  }

  private Population newSubjects(double[][] columns) {
    return new Population(
        columns, inputs.newLevels("x"), inputs.newLevels("confounder"), i -> true);
  }

  @Override
  public BiFunction<List<ArmModel.Parameters>, double[], Estimated> stepHazards() {
    return (fitted, weights) ->
        new Estimated(
            model(fitted),
            () -> ofAllArms(z -> arms.get(z).estimators(system(z), fitted.get(z), weights)));
  }

  @Override
  public Estimands confoundedEstimands() {
    return states.estimands(
        inputs.estimands(), inputs.worlds(), IllnessDeathStates.Outcome.named(options.outcome()));
  }

  @Override
  public PathModel paths(List<ArmModel.Parameters> fitted) {
    return PathModel.of(model(fitted), states.levels(), covariates, inputs.levels().of());
  }

  @Override
  public Population population() {
    return inputs.has("new_x") ? newSubjects(inputs.newColumns("new_x")) : sample();
  }

  @Override
  public Evaluator<List<ArmModel.Parameters>> curves(Horizons horizons) {
    Population sample = sample();
    return (parameters, weights) -> risks(parameters, horizons).average(sample, weights);
  }

  @Override
  public Evaluator<List<ArmModel.Parameters>> curvesAt(
      double[][] columns, int rows, Horizons horizons) {
    Population others = newSubjects(columns);
    return (parameters, weights) -> risks(parameters, horizons).each(others);
  }

  @Override
  public double[] influence(
      List<ArmModel.Parameters> fitted, Horizons horizons, Workers workers, Influence.Sink sink) {
    double[] weights = inputs.weights();
    Influence influence =
        new Influence(
            stepHazards().apply(fitted, weights),
            horizons,
            inputs.accuracy().forErrors(weights.length),
            weights.length);
    Parallel parallel = workers.forParts(weights.length * Math.min(4, horizons.size()));
    Population population = population();
    if (inputs.has("new_x")) {
      influence.onEach(confoundedEstimands(), population, parallel, sink);
      return risks(fitted, horizons).each(population);
    }
    influence.onAverage(confoundedEstimands(), population, weights, parallel, sink);
    return risks(fitted, horizons).average(population, weights);
  }

  /** The infinitesimal jackknife's, of all coefficients; that of a fixed frailty is zero. */
  private Result covariance() {
    List<ArmModel.Parameters> fitted = inputs.fitted(this);
    Clusters clusters = inputs.clusters();
    List<double[]> influence =
        new ArrayList<>(
            ofAllArms(
                z -> arms.get(z).coefficientInfluence(system(z), fitted.get(z), inputs.weights())));
    if (options.frailtySd() != null) {
      influence.addAll(byArm(z -> new double[cohort.size()]));
    }
    List<double[]> totals = influence.stream().map(clusters::totals).toList();
    double[][] all = totals.toArray(new double[0][]);
    return new Result().withColumns("values", totals, own -> Matrices.times(all, own));
  }

  /** By arm, then model, then level. */
  @Override
  public Evaluator<List<ArmModel.Parameters>> baselines(double[] times) {
    return (parameters, weights) ->
        Vectors.join(
            ofAllArms(z -> arms.get(z).coxHazards(parameters.get(z))).stream()
                .map(hazard -> hazard.baselines(inputs.baselineRow(), times))
                .toArray(double[][]::new));
  }

  @Override
  public double[] baselineVariances(List<ArmModel.Parameters> fitted, double[] times) {
    List<Hazard> hazards = ofAllArms(z -> arms.get(z).coxHazards(fitted.get(z)));
    List<Estimator> estimators =
        ofAllArms(
            z -> arms.get(z).coxEstimators(system(z), fitted.get(z), inputs.weights(), false));
    return IntStream.range(0, hazards.size())
        .boxed()
        .flatMap(
            h ->
                hazards
                    .get(h)
                    .baselineInfluence(
                        estimators.get(h), inputs.baselineRow(), times, cohort.size()))
        .mapToDouble(inputs.clusters()::variance)
        .toArray();
  }

  @Override
  public List<FittedCox> coxModels(List<ArmModel.Parameters> fitted) {
    return ofAllArms(z -> arms.get(z).fitted(system(z), fitted.get(z)));
  }

  @Override
  public List<EventTally> tallies(List<ArmModel.Parameters> fitted) {
    return coxModels(fitted).stream().map(model -> model.tally(inputs.weights())).toList();
  }

  @Override
  public double[] pack(List<ArmModel.Parameters> parameters) {
    return Packing.pack(
        parameters.stream()
            .map(
                arm ->
                    visits.isEmpty()
                        ? SavedSystem.pack(arm.hazards())
                        : Packing.pack(SavedSystem.pack(arm.hazards()), Packing.pack(arm.odds())))
            .toArray(double[][]::new));
  }

  @Override
  public List<ArmModel.Parameters> unpack(double[] saved) {
    return Arrays.stream(Packing.unpack(saved))
        .map(arm -> visits.isEmpty() ? new double[][] {arm, new double[0]} : Packing.unpack(arm))
        .map(arm -> new ArmModel.Parameters(SavedSystem.unpack(arm[0]), Packing.unpack(arm[1])))
        .toList();
  }
}
