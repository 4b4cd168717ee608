package semicomp.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.inference.Workers;
import semicomp.multistate.CellSteps;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.numeric.Vectors;
import semicomp.prediction.CellPoints;
import semicomp.prediction.ExposedRows;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;
import semicomp.prediction.Representatives;
import semicomp.prediction.TimeRule;

/**
 * The curves of any regression under two values of one of its variables (docs/methods.md, section
 * 15). The fit's own are the mean of all rows' predictions. How they change with the parameters,
 * the weights or a hidden confounder is found on a few points that stand for them.
 */
public final class Exposures<P> {
  public static final Task<HasPredictions<?>> CURVES =
      new Task<>("exposure_curves", Exposures::curves);
  public static final Task<HasPredictionErrors<?>> COVARIANCE =
      new Task<>(
          "exposure_covariance",
          (method, inputs, workers) -> factored(method, inputs, workers).covariance(inputs));
  public static final Task<HasPredictionErrors<?>> MULTIPLIERS =
      new Task<>(
          "exposure_multipliers",
          (method, inputs, workers) ->
              factored(method, inputs, new Workers(inputs.settings().threads()))
                  .draws(inputs, workers));

  /** The points of so many cells give a standard error to about 1%. */
  private static final int FEW = 24;

  /** Up to so many rows, points would not halve the work. */
  private static final int SMALL = 400;

  /** The fewest rows that are predicted at once. */
  private static final int BATCH = 256;

  /**
   * @param each whether every row has curves of its own
   * @param smooth whether the hazards are, rather than steps
   */
  private record Options(boolean each, boolean smooth, String outcome) {}

  private final HasPredictions<P> method;
  private final Inputs inputs;
  private final Options options;
  private final Horizons horizons;
  private final IllnessDeathStates.Outcome outcome;
  private final ExposedRows rows;
  private final TimeRule rough;
  private final Representatives few;
  private final CellPoints points;

  /** By row, its curves under the fit. */
  private final double[][] own;

  private final double[] values;
  private final double[] roughValues;

  private Exposures(HasPredictions<P> method, Inputs inputs) {
    this.method = method;
    this.inputs = inputs;
    options = inputs.options(Options.class);
    horizons = inputs.horizons();
    outcome = IllnessDeathStates.Outcome.named(options.outcome);
    rows = new ExposedRows(inputs.newRows(), inputs.worlds(), outcome, inputs.causes().asked());
    Forecast.Grid grid = new Forecast.Grid(inputs.doubles("ends"), inputs.doubles("onsets"));
    double[] events = options.smooth ? new double[0] : inputs.doubles("times");
    TimeRule coarse = new TimeRule(horizons, grid, events, 12);
    rough = options.smooth && !inputs.has("onset_groups") ? coarse.thinned() : coarse;
    P fitted = inputs.fitted(method);
    own = ofAllRows(fitted, coarse, Math.max(BATCH, grid.ends().length / 8));
    boolean all = options.each || inputs.settings().accuracy() == 0;
    double[] weights = counted(inputs.weights());
    IntFunction<Representatives> cells =
        count -> new Representatives(own, rows.levels(), weights, count, !options.each);
    few = cells.apply(all ? own.length : FEW);
    boolean spread = !all && !inputs.settings().coarse();
    points =
        spread && own.length <= SMALL
            ? new CellPoints(rows, cells.apply(own.length), own, weights, false)
            : new CellPoints(rows, few, own, weights, spread);
    values = combined(own, weights);
    if (horizons.area()) {
      TimeRule fine = new TimeRule(horizons, grid, events, 400);
      Vectors.addScaled(values, 1, onFew(fitted, inputs.weights(), fine));
      Vectors.addScaled(values, -1, onFew(fitted, inputs.weights(), coarse));
    }
    roughValues = onFew(fitted, inputs.weights(), rough);
  }

  /** Each row's weight in the average. */
  private double[] counted(double[] weights) {
    if (options.each) {
      return Vectors.filled(rows.size(), 1);
    }
    boolean[] counts = inputs.flags("counted");
    return IntStream.range(0, counts.length).mapToDouble(i -> counts[i] ? weights[i] : 0).toArray();
  }

  private Function<NewRows, Forecast> model(P parameters, double[] weights) {
    return some -> method.forecast(parameters, weights, some);
  }

  /** Equal rows are predicted once. Each batch walks the whole grid, and so grows with it. */
  private double[][] ofAllRows(P fitted, TimeRule rule, int batch) {
    int[] first = rows.firstAlike();
    int[] distinct = IntStream.range(0, first.length).filter(i -> first[i] == i).toArray();
    Workers workers = new Workers(inputs.settings().threads());
    double[][] found = new double[first.length][];
    List<double[][]> batches =
        workers.map(
            (distinct.length + batch - 1) / batch,
            b ->
                rows.curves(
                    Arrays.copyOfRange(
                        distinct, b * batch, Math.min(distinct.length, (b + 1) * batch)),
                    model(fitted, inputs.weights()),
                    rule));
    for (int k = 0; k < distinct.length; k++) {
      found[distinct[k]] = batches.get(k / batch)[k % batch];
    }
    return Arrays.stream(first).mapToObj(i -> found[i]).toArray(double[][]::new);
  }

  /** The rows' curves one after another, or their weighted mean. */
  private double[] combined(double[][] curves, double[] weights) {
    if (options.each) {
      return Vectors.join(curves);
    }
    double[] mean = new double[curves[0].length];
    double total = Vectors.sum(weights);
    for (int i = 0; i < curves.length; i++) {
      Vectors.addScaled(mean, weights[i] / total, curves[i]);
    }
    return mean;
  }

  private double[] onFew(P parameters, double[] weights, TimeRule rule) {
    return combined(
        points.curves(model(parameters, weights), rule), points.weights(counted(weights)));
  }

  private Evaluator<P> evaluator() {
    Evaluator<P> plain =
        (parameters, weights) -> {
          double[] moved = onFew(parameters, weights, rough);
          Arrays.setAll(moved, k -> values[k] + (moved[k] - roughValues[k]));
          return moved;
        };
    return Confounding.added(
        method,
        (confounder, tolerance) -> {
          Clock clock = inputs.clock();
          Causes causes = rows.cause() == Causes.ANY ? Causes.ONE : Causes.FIRST_OF_TWO;
          CellSteps steps =
              new CellSteps(clock, horizons, inputs.doubles("follow_up")[0], tolerance);
          return (parameters, weights) ->
              combined(
                  rows
                      .hazards(few.rows(), model(parameters, weights), steps.edges(), clock)
                      .stream()
                      .map(arms -> steps.change(arms, outcome, inputs.worlds(), causes, confounder))
                      .toArray(double[][]::new),
                  few.totals(counted(weights)));
        },
        plain,
        inputs);
  }

  private static <P> Result curves(HasPredictions<P> method, Inputs inputs, Workers workers) {
    return FitTasks.evaluate(method, new Exposures<>(method, inputs).evaluator(), inputs, workers);
  }

  /** By the delta method, and with the spread of the covariates. */
  private static <P> FactoredCurves factored(
      HasPredictionErrors<P> method, Inputs inputs, Workers workers) {
    Exposures<P> exposures = new Exposures<>(method, inputs);
    P fitted = inputs.fitted(method);
    Evaluator<P> curves = exposures.evaluator();
    Function<P, double[]> at = moved -> curves.at(moved, inputs.weights());
    double[] here = at.apply(fitted);
    double[] cuts =
        Vectors.join(inputs.horizons().times(), new double[] {inputs.horizons().from()});
    var moves = method.perturbations(fitted, inputs.newRows()).apply(cuts);
    List<double[]> factors =
        new ArrayList<>(workers.map(moves.count(), k -> moves.slopes(k, at, here)));
    if (!exposures.options.each) {
      double[] weights = exposures.counted(inputs.weights());
      List<int[]> cells = exposures.few.cells();
      List<double[]> means =
          cells.stream()
              .map(
                  cell ->
                      exposures.combined(
                          Arrays.stream(cell)
                              .mapToObj(i -> exposures.own[i])
                              .toArray(double[][]::new),
                          Vectors.select(weights, cell)))
              .toList();
      factors.addAll(inputs.clusters().spreadFactors(cells, means, weights));
    }
    return new FactoredCurves(here, factors, () -> BandCurvature.inParameters(moves, at));
  }
}
