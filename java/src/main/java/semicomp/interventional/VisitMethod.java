package semicomp.interventional;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.Estimate;
import semicomp.inference.EventTally;
import semicomp.inference.FittedCox;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselines;
import semicomp.method.HasClock;
import semicomp.method.HasCoefficients;
import semicomp.method.HasCoxModels;
import semicomp.method.HasCurvesAtRows;
import semicomp.method.HasResiduals;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.SavedSystem;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/** The calls behind {@code scr_interventional()} with a confounder measured at visits. */
public final class VisitMethod
    implements HasCoefficients<List<VisitModel.Parameters>>,
        HasCurvesAtRows<List<VisitModel.Parameters>>,
        HasBaselines<List<VisitModel.Parameters>>,
        HasClock<List<VisitModel.Parameters>>,
        HasCoxModels<List<VisitModel.Parameters>>,
        HasResiduals<List<VisitModel.Parameters>> {
  public static final Registration<VisitMethod> REGISTRATION =
      Registration.of("interventional_visits", Options.class, VisitMethod::new)
          .serving(CurveTasks.CURVES)
          .serving(CurveTasks.AT_ROWS)
          .serving(BaselineTasks.BASELINES)
          .serving(HasClock.TESTS)
          .serving(HasCoxModels.TESTS)
          .serving(HasResiduals.TALLIES)
          .serving(CurveTasks.PATHWAYS);

  record Options(int confounderLevels) {}

  private final Inputs inputs;
  private final VisitHistories histories;

  private VisitMethod(Options options, Inputs inputs) {
    this.inputs = inputs;
    Cohort cohort = inputs.cohort();
    double[] visits = inputs.doubles("visits");
    int[] flat = inputs.integers("visit_levels");
    int[][] levels = new int[visits.length + 1][];
    Arrays.setAll(
        levels, v -> Arrays.copyOfRange(flat, v * cohort.size(), (v + 1) * cohort.size()));
    histories = new VisitHistories(cohort, visits, levels, options.confounderLevels());
  }

  private List<VisitModel> models() {
    return Stream.of(0, 1)
        .map(
            z ->
                new VisitModel(
                    histories, z, inputs.covariates(), inputs.ties(), inputs.convergence()))
        .toList();
  }

  private static Solution<List<VisitModel.Parameters>> join(
      List<Solution<VisitModel.Parameters>> arms) {
    Estimate<VisitModel.Parameters> control = arms.get(0).estimate();
    Estimate<VisitModel.Parameters> treated = arms.get(1).estimate();
    return new Solution<>(
        new Estimate<>(
            Vectors.join(control.coefficients(), treated.coefficients()),
            List.of(control.parameters(), treated.parameters()),
            control.status().and(treated.status())),
        arms.get(0).logLikelihood() + arms.get(1).logLikelihood());
  }

  @Override
  public List<Solution<List<VisitModel.Parameters>>> solve(Workers workers, Result diagnostics) {
    List<Solution<VisitModel.Parameters>> arms =
        models().stream().map(model -> model.fit(inputs.weights())).toList();
    diagnostics.withEach("arm_status", arms, arm -> arm.estimate().status().code());
    return List.of(join(arms));
  }

  @Override
  public Function<double[], Estimate<List<VisitModel.Parameters>>> refitter(
      List<VisitModel.Parameters> fitted) {
    List<VisitModel> models = models();
    return weights -> join(models.stream().map(model -> model.fit(weights)).toList()).estimate();
  }

  @Override
  public Evaluator<List<VisitModel.Parameters>> curves(Horizons horizons) {
    double[][] covariates = inputs.covariates();
    double[][] columns = Arrays.copyOf(covariates, covariates.length + 1);
    columns[covariates.length] = Arrays.stream(histories.levels()[0]).asDoubleStream().toArray();
    DistinctRows sample = DistinctRows.of(columns, histories.cohort().size());
    int[] first =
        Arrays.stream(sample.columns()[covariates.length]).mapToInt(level -> (int) level).toArray();
    return (parameters, weights) ->
        new VisitWorlds(histories, parameters, horizons, VisitWorlds.MOST_EXACT / sample.count())
            .average(
                Arrays.copyOf(sample.columns(), covariates.length), first, sample.totals(weights));
  }

  /** Each row's level is its first of the confounder. */
  @Override
  public Evaluator<List<VisitModel.Parameters>> curvesAt(
      double[][] covariates, int rows, Horizons horizons) {
    int[] first = inputs.newLevels("x");
    return (parameters, weights) -> {
      VisitWorlds worlds =
          new VisitWorlds(histories, parameters, horizons, Double.POSITIVE_INFINITY);
      double[][] curves = new double[rows][];
      Arrays.setAll(
          curves,
          i ->
              worlds.average(
                  Vectors.select(covariates, new int[] {i}),
                  new int[] {first[i]},
                  new double[] {1}));
      return Vectors.join(curves);
    };
  }

  @Override
  public Evaluator<List<VisitModel.Parameters>> baselines(double[] times) {
    return (parameters, weights) ->
        Vectors.join(
            IntStream.range(0, 4)
                .mapToObj(
                    d ->
                        parameters
                            .get(d / 2)
                            .hazards()
                            .hazards()[d % 2]
                            .measuredFrom(inputs.baselineRow())
                            .baseline(histories.jumpTimes(d % 2, d / 2), times))
                .toArray(double[][]::new));
  }

  @Override
  public ByTransition<double[][]> adjusted() {
    return ByTransition.of(t -> inputs.covariates());
  }

  @Override
  public ByTransition<Levels> baselineLevels() {
    return ByTransition.of(t -> new Levels(histories.cohort().arm(), 2));
  }

  @Override
  public FrailtyFamily frailty() {
    return FrailtyFamily.NONE;
  }

  @Override
  public List<FittedCox> coxModels(List<VisitModel.Parameters> fitted) {
    List<VisitModel> models = models();
    return Stream.of(0, 1)
        .flatMap(z -> models.get(z).fitted(fitted.get(z), histories.cohort().size()).stream())
        .toList();
  }

  @Override
  public List<EventTally> tallies(List<VisitModel.Parameters> fitted) {
    return coxModels(fitted).stream().map(model -> model.tally(inputs.weights())).toList();
  }

  @Override
  public double[] pack(List<VisitModel.Parameters> parameters) {
    return Packing.pack(
        parameters.stream()
            .map(arm -> Packing.pack(SavedSystem.pack(arm.hazards()), Packing.pack(arm.odds())))
            .toArray(double[][]::new));
  }

  @Override
  public List<VisitModel.Parameters> unpack(double[] saved) {
    return Arrays.stream(Packing.unpack(saved))
        .map(Packing::unpack)
        .map(arm -> new VisitModel.Parameters(SavedSystem.unpack(arm[0]), Packing.unpack(arm[1])))
        .toList();
  }
}
