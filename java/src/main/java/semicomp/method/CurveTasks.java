package semicomp.method;

import java.util.List;
import java.util.OptionalInt;
import semicomp.cohort.Cohort;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.inference.Clusters;
import semicomp.inference.CurveVariance;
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
      new Task<>("covariance", CurveTasks::covariance);
  public static final Task<HasCurveVariance<?>> MULTIPLIERS =
      new Task<>("multipliers", CurveTasks::multipliers);
  public static final Task<HasCurves<?>> PATHWAYS =
      new Task<>("pathways", (method, inputs, workers) -> pathways(inputs));

  /** A band needs no more groups of clusters than this, but takes more if times are few. */
  private static final int GROUPS = 2000;

  private static final int GROUPS_TIMES = 100_000;

  private record Multipliers(int draws) {}

  private record Pathways(boolean stratified) {}

  private CurveTasks() {}

  private static <P> Result curves(HasCurves<P> method, Inputs inputs, Workers workers) {
    return FitTasks.evaluate(
        method,
        Confounding.added(method, method.curves(inputs.horizons()), inputs),
        inputs,
        workers);
  }

  private static <P> Result atRows(HasCurvesAtRows<P> method, Inputs inputs, Workers workers) {
    Evaluator<P> curves =
        method.curvesAt(inputs.newColumns("new_x"), inputs.settings().newRows(), inputs.horizons());
    return FitTasks.evaluate(method, Confounding.added(method, curves, inputs), inputs, workers);
  }

  private static <P> Result covariance(HasCurveVariance<P> method, Inputs inputs, Workers workers) {
    CurveVariance variance =
        new CurveVariance(
            inputs.clusters(),
            inputs.horizons().size(),
            inputs.integers("estimands"),
            0,
            OptionalInt.empty());
    double[] values = Confounding.influence(method, inputs, workers, variance);
    return Result.values(values).with("covariance", variance.covariance(values.length));
  }

  /** Sums of the clusters' influence times normal multipliers. */
  private static <P> Result multipliers(
      HasCurveVariance<P> method, Inputs inputs, Workers workers) {
    Clusters clusters = inputs.clusters();
    int times = inputs.horizons().size();
    int groups =
        Math.min(
            clusters.count(), Math.max(GROUPS, method.signsAlways() ? 0 : GROUPS_TIMES / times));
    boolean signed = method.signsAlways() || groups < clusters.count();
    CurveVariance variance =
        new CurveVariance(
            clusters,
            times,
            inputs.integers("estimands"),
            groups,
            signed ? OptionalInt.of(inputs.settings().seed()) : OptionalInt.empty());
    double[] values =
        Confounding.influence(method, inputs, new Workers(inputs.settings().threads()), variance);
    return normalDraws(variance.factors(values.length), values.length, inputs, workers);
  }

  /** Normal draws, from vectors whose outer products add up to the curves' covariance. */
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
    Levels levels =
        inputs.options(Pathways.class).stratified()
            ? inputs.levels()
            : Levels.single(cohort.size());
    return new Result()
        .withEach(
            "statistic",
            cohort
                .transitions(inputs.clock())
                .map(timed -> new JumpTimes(timed, levels).place(timed.spells()))
                .list(),
            spells -> {
              LogRank test = new LogRank(spells, cohort.arm(), inputs.weights());
              return inputs.sandwich().map(test::robust).orElseGet(test::classical);
            });
  }
}
