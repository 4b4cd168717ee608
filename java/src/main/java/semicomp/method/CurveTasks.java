package semicomp.method;

import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import semicomp.cohort.Cohort;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.inference.Clusters;
import semicomp.inference.CurveVariance;
import semicomp.inference.Estimate;
import semicomp.inference.LogRank;
import semicomp.inference.Workers;

/** What R asks of mediation methods. */
public final class CurveTasks {
  public static final Task<HasCurves<?>> CURVES = new Task<>("curves", CurveTasks::curves);
  public static final Task<HasCurveVariance<?>> COVARIANCE =
      new Task<>("covariance", CurveTasks::covariance);
  public static final Task<HasCurveVariance<?>> MULTIPLIERS =
      new Task<>("multipliers", CurveTasks::multipliers);

  /** A band needs no more groups of clusters than this, but takes more if times are few. */
  private static final int GROUPS = 2000;

  private static final int GROUPS_TIMES = 100_000;

  private CurveTasks() {}

  private static <P> Result curves(HasCurves<P> method, Inputs inputs, Workers workers) {
    return FitTasks.evaluate(method, evaluator(method, inputs), inputs, workers);
  }

  /** The curves of the new rows if there are any, and else of the sample. */
  private static <P> Evaluator<P> evaluator(HasCurves<P> method, Inputs inputs) {
    Evaluator<P> curves =
        inputs.has("new_x")
            ? ((HasCurvesAtRows<P>) method)
                .curvesAt(
                    inputs.newColumns("new_x"), inputs.settings().newRows(), inputs.horizons())
            : method.curves(inputs.horizons());
    return Confounding.added(method, curves, inputs);
  }

  private static <P> Result covariance(HasCurveVariance<P> method, Inputs inputs, Workers workers) {
    CurveVariance variance =
        new CurveVariance(inputs.clusters(), inputs.horizons().size(), 0, OptionalInt.empty());
    double[] values = Confounding.influence(method, inputs, workers, variance);
    return Result.values(values)
        .with("covariance", variance.covariance(values.length, inputs.worlds().size()));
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
            groups,
            signed ? OptionalInt.of(inputs.settings().seed()) : OptionalInt.empty());
    double[] values =
        Confounding.influence(method, inputs, new Workers(inputs.settings().threads()), variance);
    Supplier<BandCurvature> curvature =
        () -> {
          Function<double[], Estimate<P>> refitter = method.refitter(inputs.fitted(method));
          Evaluator<P> curves = evaluator(method, inputs);
          return BandCurvature.inWeights(
              byFactor -> {
                double[] weights = variance.tilted(inputs.weights(), byFactor);
                return curves.at(refitter.apply(weights).parameters(), weights);
              });
        };
    return new FactoredCurves(values, variance.factors(values.length), curvature)
        .draws(inputs, workers);
  }

  static Result pathways(Inputs inputs) {
    Cohort cohort = inputs.cohort();
    Levels levels = inputs.levels();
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
