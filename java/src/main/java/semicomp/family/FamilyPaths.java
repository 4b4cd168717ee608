package semicomp.family;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.multistate.IllnessDeathStates;
import semicomp.prediction.NewRows;
import semicomp.simulation.Cumulative;
import semicomp.simulation.PathModel;

/** The family's hazards as the generator takes them, with the baselines in a table. */
final class FamilyPaths {
  /** The table's times grow by this much on the log scale, over so many steps. */
  private static final double STEP = 0.005;

  private static final int STEPS = 6000;

  /** On that scale, how far a time ratio may take a subject's clock past follow-up. */
  private static final double BEYOND = 10;

  private FamilyPaths() {}

  /** For some rows, given the ends of the cells in which illness may fall until follow-up ends. */
  static PathModel of(Layout layout, double[] point, double variance, NewRows rows, double[] ends) {
    boolean accelerated = layout.family().accelerated();
    double last = ends[ends.length - 1] * Math.exp(accelerated ? BEYOND : 0);
    double[] times =
        IntStream.rangeClosed(-STEPS, 0).mapToDouble(k -> last * Math.exp(k * STEP)).toArray();
    PathLaw law = layout.law(1, false);
    law.moveTo(point);
    List<Cumulative> baselines =
        ByTransition.of(
                t -> {
                  double[] sums = law.cumulative(t, times, 0);
                  double[] gains = new double[sums.length];
                  Arrays.setAll(gains, j -> Math.max(0, sums[j] - (j == 0 ? 0 : sums[j - 1])));
                  return Cumulative.linear(times, gains);
                })
            .list();
    List<double[]> predictors =
        ByTransition.of(t -> layout.predictor(point, t, rows.columns().get(t), rows.rows(t)))
            .list();
    return new PathModel(
        IllnessDeathStates.model(layout.clock(), false),
        1,
        (i, p) -> baselines.get(p),
        (i, p, k, entered) ->
            p > IllnessDeathStates.DEATH
                ? rows.afterIllness(predictors.get(p), i, ends, entered)
                : predictors.get(p)[i],
        i -> variance,
        layout.family() != Family.LOGNORMAL,
        accelerated);
  }
}
