package semicomp.prediction;

import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;

/** A model that predicts for one subject at a time, from their three linear predictors. */
public interface SubjectModel {
  /** One subject's three linear predictors. */
  record Subject(double illness, double death, double deathAfter) {}

  /** Each row's linear predictor. */
  double[] predictor(Transition transition, double[][] columns, int rows);

  /** Whether predictors are log time ratios, rather than log hazard ratios. */
  default boolean timeRatios() {
    return false;
  }

  /** The model in given levels of its baselines. */
  default SubjectModel inLevels(ByTransition<Integer> levels) {
    return this;
  }

  /** The chance of being alive and healthy at a time, for someone who was just after another. */
  double healthy(Subject subject, double from, double time);

  /**
   * The chance of being alive and ill at each of the ascending times, for someone healthy just
   * after a time that is before the grid.
   *
   * @param afterPredictors the predictor of death after illness in each cell, or one for all
   */
  double[] ill(
      Subject subject, double[] afterPredictors, Forecast.Grid grid, double from, double[] times);

  /**
   * The same for many subjects.
   *
   * @param shifts what each cell adds to their predictors of death after illness, or one zero
   */
  default double[][] ill(
      List<Subject> subjects, double[] shifts, Forecast.Grid grid, double from, double[] times) {
    return subjects.stream()
        .map(
            own ->
                ill(
                    own,
                    Arrays.stream(shifts).map(shift -> shift + own.deathAfter()).toArray(),
                    grid,
                    from,
                    times))
        .toArray(double[][]::new);
  }

  /** Whether shifts are known, and can be kept apart from the predictors without overflow. */
  static boolean moderate(double[] shifts) {
    return Arrays.stream(shifts).allMatch(shift -> Math.abs(shift) < 100);
  }

  /** The chance of being alive at a time, given illness at the onset. */
  double afterIllness(Subject subject, double onset, double time);

  /** The chance of staying healthy from a subject's entry for as long as they did. */
  double stayedHealthy(Subject subject, Outcomes outcomes, int i);

  /** The chance of surviving from a subject's illness, or later entry, for as long as they did. */
  double survivedIllness(Subject subject, Outcomes outcomes, int i);

  /** The events of each transition that are expected of a subject followed from time zero. */
  ByTransition<Double> expected(Subject subject, Outcomes outcomes, int i);

  /** The posterior mean of a subject's frailty. */
  double frailty(Subject subject, Outcomes outcomes, int i);
}
