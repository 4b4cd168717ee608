package semicomp.family;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Transition;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.GammaFrailty;
import semicomp.inference.EventTally;
import semicomp.inference.FittedCox;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.Exposures;
import semicomp.method.HasBaselines;
import semicomp.method.HasCoxModels;
import semicomp.method.HasCurvesAtRows;
import semicomp.method.HasHiddenChange;
import semicomp.method.HasPredictions;
import semicomp.method.HasResiduals;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.PredictionTasks;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.Task;
import semicomp.multistate.CellSteps;
import semicomp.multistate.HiddenConfounder;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.numeric.Cells;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;
import semicomp.prediction.Outcomes;
import semicomp.simulation.PathModel;

/**
 * What the methods that fit a parametric family share: its data, its saved form and its results.
 */
public abstract class FamilyMethod
    implements HasBaselines<FamilyPoint>,
        HasPredictions<FamilyPoint>,
        HasCoxModels<FamilyPoint>,
        HasResiduals<FamilyPoint>,
        HasHiddenChange<FamilyPoint>,
        HasCurvesAtRows<FamilyPoint> {
  /** The options of the family itself. */
  private record Options(String family, boolean frailty, List<Integer> df) {}

  protected final Inputs inputs;
  protected final FamilyData data;
  protected final Layout layout;
  private final Options options;
  private final double lead;

  /** A request without a layout gets a new one, which R keeps with the data from then on. */
  protected FamilyMethod(Inputs inputs) {
    this.inputs = inputs;
    options = inputs.options(Options.class);
    Outcomes outcomes = inputs.ownOutcomes();
    LayoutMaker maker = maker(inputs.clock());
    lead = maker.needsLead(outcomes) ? inputs.lead() : 0;
    OnsetTerms terms = OnsetTerms.NONE;
    if (inputs.has("onset_columns")) {
      double[] grid = inputs.doubles("onset_grid");
      terms =
          new OnsetTerms(
              inputs.integers("onset_columns"), grid, inputs.columns("onset_values", grid.length));
    }
    data = new FamilyData(outcomes.withLead(lead), inputs.transitionCovariates(), terms);
    layout =
        inputs.has("layout")
            ? new Layout(
                maker.family(),
                maker.frailty(),
                maker.clock(),
                unpackAxes(inputs.doubles("layout")))
            : maker.make(data, inputs.weights());
  }

  /** Adds the tasks that every such method serves. */
  protected static <M extends FamilyMethod> Registration<M> withFamilyTasks(
      Registration<M> method) {
    return method
        .serving(new Task<FamilyMethod>("layout", (own, inputs, workers) -> own.describe()))
        .serving(
            new Task<FamilyMethod>(
                "clock_tests", (own, inputs, workers) -> own.clockTests(workers)))
        .serving(new Task<FamilyMethod>("time_ratios", (own, inputs, workers) -> own.timeRatios()))
        .serving(
            new Task<FamilyMethod>(
                "event_counts",
                (own, inputs, workers) ->
                    Result.values(own.checks().baselines(own.layout, inputs.fitted(own)))))
        .serving(BaselineTasks.BASELINES)
        .serving(PredictionTasks.STATES)
        .serving(PredictionTasks.AFTER_ILLNESS)
        .serving(PredictionTasks.EXITS)
        .serving(HasCoxModels.TESTS)
        .serving(HasResiduals.TALLIES)
        .serving(CurveTasks.CURVES)
        .serving(Exposures.CURVES);
  }

  private LayoutMaker maker(Clock clock) {
    return new LayoutMaker(
        Family.valueOf(options.family().toUpperCase(Locale.ROOT)),
        options.frailty(),
        clock,
        ByTransition.of(options.df()),
        ByTransition.of(t -> givenKnots(t, clock)));
  }

  /** The user's knots of death after illness mean nothing on the other clock. */
  private double[] givenKnots(Transition transition, Clock clock) {
    String name = "knots_" + transition.name().toLowerCase(Locale.ROOT);
    boolean applies = transition != Transition.DEATH_AFTER || clock == inputs.clock();
    return applies && inputs.has(name) ? inputs.doubles(name) : new double[0];
  }

  private Result describe() {
    List<Axis> axes = layout.axes().list();
    return new Result()
        .with(
            "layout",
            Packing.pack(axes.stream().map(FamilyMethod::packAxis).toArray(double[][]::new)))
        .withEach("terms", ByTransition.NAMES.list(), layout::terms)
        .withEach("knot_counts", axes, axis -> axis.knots().length)
        .withColumns("knots", axes, Axis::knots)
        .with("lead", lead);
  }

  private static double[] packAxis(Axis axis) {
    return Packing.pack(
        axis.scaling().centre(),
        axis.scaling().scale(),
        new double[] {axis.unit(), axis.crude(), axis.level(), axis.order()},
        axis.knots());
  }

  private static ByTransition<Axis> unpackAxes(double[] saved) {
    return ByTransition.of(List.of(Packing.unpack(saved)))
        .map(Packing::unpack)
        .map(
            parts ->
                new Axis(
                    new Scaling(parts[0], parts[1]),
                    parts[2][0],
                    parts[2][1],
                    parts[2][2],
                    parts[3],
                    (int) parts[2][3]));
  }

  private FamilyChecks checks() {
    return new FamilyChecks(data, inputs.weights(), inputs.sandwich());
  }

  private Result clockTests(Workers workers) {
    FamilyData led =
        new FamilyData(data.outcomes().withLead(inputs.lead()), data.columns(), data.onsetTerms());
    FamilyChecks checks = new FamilyChecks(led, inputs.weights(), inputs.sandwich());
    List<Clock> clocks = List.of(Clock.STUDY, Clock.RESET);
    return new Result()
        .withEach(
            "values",
            workers.map(
                2,
                k ->
                    checks.clock(
                        maker(clocks.get(k)), inputs.integers("untimed"), inputs.convergence())),
            Double::doubleValue);
  }

  private Result timeRatios() {
    return Result.values(checks().timeRatios(layout, inputs.fitted(this)));
  }

  @Override
  public Evaluator<FamilyPoint> baselines(double[] times) {
    return (parameters, weights) -> {
      double[] point = parameters.values();
      PathLaw law = layout.law(1, false);
      law.moveTo(point);
      return ByTransition.NAMES.join(
          t -> law.cumulative(t, times, layout.axes().get(t).atZero(layout.slopes(point, t))));
    };
  }

  /** The hazards of the request's rows at some parameters. */
  protected PathModel pathsAt(FamilyPoint fitted) {
    double[] shown = layout.coefficients(fitted.values());
    double variance = options.frailty() ? shown[shown.length - 1] : 0;
    return FamilyPaths.of(
        layout, fitted.values(), variance, inputs.newRows(), inputs.doubles("ends"));
  }

  @Override
  public Forecast forecast(FamilyPoint parameters, double[] weights, NewRows rows) {
    return new FamilyForecast(layout, data.onsetTerms(), lead, parameters, rows);
  }

  @Override
  public Evaluator<FamilyPoint> curves(Horizons horizons) {
    return sampleCurves(horizons, new Workers(inputs.settings().threads()))::at;
  }

  /** The fit's curves over the sample, from which those of other parameters and weights follow. */
  protected FamilyCurves sampleCurves(Horizons horizons, Workers workers) {
    return new FamilyCurves(
        data,
        layout,
        inputs.fitted(this),
        inputs.weights(),
        horizons,
        inputs.worlds(),
        inputs.accuracy(),
        workers);
  }

  /** From the three transitions' columns, one after another. */
  private ByTransition<double[][]> byTransition(double[][] covariates) {
    return ByTransition.of(
        t ->
            Arrays.copyOfRange(
                covariates, layout.slopesAt(t), layout.slopesAt(t) + layout.axes().get(t).width()));
  }

  /** A function's values for one row of predictors after another. */
  private static double[] atEach(double[][] predictors, UnaryOperator<double[]> function) {
    return Vectors.join(
        IntStream.range(0, predictors[0].length)
            .mapToObj(
                i -> function.apply(Arrays.stream(predictors).mapToDouble(own -> own[i]).toArray()))
            .toArray(double[][]::new));
  }

  @Override
  public Evaluator<FamilyPoint> curvesAt(double[][] covariates, int rows, Horizons horizons) {
    WorldRisks risks =
        new WorldRisks(
            layout,
            data.onsetTerms(),
            horizons,
            inputs.worlds(),
            FamilyForecast.FINER * inputs.fitted(this).resolution());
    return (parameters, weights) ->
        atEach(
            risks.asControls(parameters.values(), byTransition(covariates), rows),
            risks.at(parameters));
  }

  /** The sample is taken in 16 cells, or in one where only differences matter. */
  @Override
  public Evaluator<FamilyPoint> hiddenChange(
      HiddenConfounder confounder, Inputs request, double tolerance) {
    WorldRisks risks =
        new WorldRisks(layout, data.onsetTerms(), request.horizons(), request.worlds(), 1);
    CellSteps steps =
        new CellSteps(
            layout.clock(), request.horizons(), Vectors.maxAbs(data.outcomes().end()), tolerance);
    return (parameters, weights) -> {
      double[] point = parameters.values();
      PathLaw law = layout.law(1, false);
      law.moveTo(point);
      double[] effect = risks.treatment(point);
      UnaryOperator<double[]> change =
          control -> {
            double[] treated = control.clone();
            Vectors.addScaled(treated, 1, effect);
            return steps.change(
                Stream.of(control, treated)
                    .flatMap(arm -> inCells(law, steps, arm).list().stream())
                    .toList(),
                IllnessDeathStates.Outcome.DEATH,
                request.worlds(),
                Causes.ONE,
                confounder);
          };
      if (request.has("new_x")) {
        return atEach(
            risks.asControls(
                point, byTransition(request.newColumns("new_x")), request.settings().newRows()),
            change);
      }
      double[][] predictors = risks.asControls(point, data.columns(), weights.length);
      Cells cells = new Cells(predictors, weights).split(Double.isInfinite(tolerance) ? 1 : 16);
      return FamilyCurves.mean(cells.sigmaPoints(predictors, weights), change, risks.size());
    };
  }

  /** The hazards within some cells, from the three predictors. */
  private static ByTransition<double[]> inCells(PathLaw law, CellSteps steps, double[] predictors) {
    ByTransition<Double> own = ByTransition.of(Arrays.stream(predictors).boxed().toList());
    return ByTransition.of(
        t -> {
          double[] edges = steps.edges().get(t);
          double[] sums = law.cumulative(t, edges, own.get(t));
          return IntStream.range(1, edges.length)
              .mapToDouble(j -> Math.max(0, sums[j] - (edges[j - 1] == 0 ? 0 : sums[j - 1])))
              .toArray();
        });
  }

  /** With free baselines, so that a stiff one does not pass for a changing ratio. */
  @Override
  public List<FittedCox> coxModels(FamilyPoint fitted) {
    return HasCoxModels.counterparts(
        inputs, options.frailty() ? GammaFrailty.ESTIMATED : FrailtyFamily.NONE);
  }

  @Override
  public List<EventTally> tallies(FamilyPoint fitted) {
    return EventTally.ofTransitions(inputs.cohort(), checks().expected(layout, fitted));
  }

  @Override
  public double[] pack(FamilyPoint parameters) {
    return Vectors.join(parameters.values(), new double[] {parameters.resolution()});
  }

  @Override
  public FamilyPoint unpack(double[] saved) {
    return new FamilyPoint(Arrays.copyOf(saved, saved.length - 1), (int) saved[saved.length - 1]);
  }
}
