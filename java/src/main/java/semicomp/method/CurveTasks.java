package semicomp.method;

import java.util.List;
import java.util.function.Function;
import semicomp.cohort.Cohort;
import semicomp.cohort.TimedSpells;
import semicomp.inference.Bootstrap;
import semicomp.inference.Estimate;
import semicomp.inference.LogRank;
import semicomp.inference.RandomStream;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;

/** What R asks of mediation methods. */
public final class CurveTasks {
  public static final Task<HasCurves<?>> CURVES = new Task<>("curves", CurveTasks::curves);
  public static final Task<HasCurvesAtRows<?>> AT_ROWS =
      new Task<>("curves_at_rows", CurveTasks::atRows);
  public static final Task<HasCurveVariance<?>> COVARIANCE =
      new Task<>("covariance", (method, inputs, workers) -> covariance(method, inputs));
  public static final Task<HasCurveVariance<?>> MULTIPLIERS =
      new Task<>("multipliers", CurveTasks::multipliers);
  public static final Task<HasCurves<?>> PATHWAYS =
      new Task<>("pathways", (method, inputs, workers) -> pathways(inputs));

  /** Small enough that a change in the curves is linear in it, to a millionth. */
  private static final double NUDGE = 1e-6;

  private record Multipliers(int draws) {}

  private CurveTasks() {}

  private static <P> Result curves(HasCurves<P> method, Inputs inputs, Workers workers) {
    return FitTasks.evaluate(method, method.curves(inputs.horizons()), inputs, workers);
  }

  private static <P> Result atRows(HasCurvesAtRows<P> method, Inputs inputs, Workers workers) {
    Evaluator<P> curves =
        method.curvesAt(inputs.newColumns("new_x"), inputs.settings().newRows(), inputs.horizons());
    return FitTasks.evaluate(method, curves, inputs, workers);
  }

  private static <P> Result covariance(HasCurveVariance<P> method, Inputs inputs) {
    P fitted = inputs.fitted(method);
    return Result.values(method.curves(inputs.horizons()).at(fitted, inputs.weights()))
        .with("covariance", method.covariance(fitted, inputs.horizons()));
  }

  /**
   * Sums of the influence values times normal multipliers. Each is the curves' derivative along a
   * random change of the weights, which costs one pass however many times are asked for.
   */
  private static <P> Result multipliers(
      HasCurveVariance<P> method, Inputs inputs, Workers workers) {
    P fitted = inputs.fitted(method);
    Bootstrap bootstrap = inputs.bootstrap();
    Function<double[], Estimate<P>> refitter = method.refitter(fitted);
    Evaluator<P> curves = method.curves(inputs.horizons());
    double[] values = curves.at(fitted, inputs.weights());
    List<double[]> changes =
        workers.map(
            inputs.options(Multipliers.class).draws(),
            k -> {
              double[] weights = bootstrap.nudged(k + 1, NUDGE);
              double[] change = curves.at(refitter.apply(weights).parameters(), weights);
              Vectors.addScaled(change, -1, values);
              Vectors.scale(change, 1 / NUDGE);
              return change;
            });
    return new Result().withColumns("values", changes, change -> change);
  }

  /** The same from vectors whose outer products add up to the curves' covariance. */
  public static Result normalDraws(
      List<double[]> factors, int size, Inputs inputs, Workers workers) {
    List<double[]> draws =
        workers.map(
            inputs.options(Multipliers.class).draws(),
            k -> {
              RandomStream random = new RandomStream(inputs.settings().seed(), -1 - k);
              double[] draw = new double[size];
              factors.forEach(factor -> Vectors.addScaled(draw, random.normal(), factor));
              return draw;
            });
    return new Result().withColumns("values", draws, draw -> draw);
  }

  private static Result pathways(Inputs inputs) {
    Cohort cohort = inputs.cohort();
    return new Result()
        .withEach(
            "statistic",
            cohort.transitions(inputs.clock()).map(TimedSpells::spells).list(),
            spells -> {
              LogRank test = new LogRank(spells, cohort.arm(), inputs.weights());
              return inputs.sandwich().map(test::robust).orElseGet(test::classical);
            });
  }
}
