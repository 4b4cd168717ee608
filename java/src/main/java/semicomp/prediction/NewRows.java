package semicomp.prediction;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Levels;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.numeric.Vectors;

/**
 * Subjects whom a regression is applied to.
 *
 * @param columns each transition's covariates. If death after illness has terms in the time of
 *     illness, the subjects' rows are at the first such time. They are followed by those of one
 *     subject from each group, at every such time.
 * @param levels each subject's level of each baseline
 * @param groups for each subject, the group whose predictors change alike with that time
 * @param onsets the number of those times; 0 if no rows follow the subjects'
 * @param abolished by transition, the subjects who never make it
 */
public record NewRows(
    int count,
    ByTransition<double[][]> columns,
    ByTransition<int[]> levels,
    int[] groups,
    int onsets,
    ByTransition<int[]> abolished) {
  /** The log time ratio, or log hazard ratio, that stands for a transition that never happens. */
  public static double never(boolean timeRatios) {
    return timeRatios ? 200 : -200;
  }

  /** Subjects who may make every transition. */
  public NewRows(
      int count,
      ByTransition<double[][]> columns,
      ByTransition<int[]> levels,
      int[] groups,
      int onsets) {
    this(count, columns, levels, groups, onsets, ByTransition.of(t -> new int[0]));
  }

  /** The sets of subjects who share their group and their levels. */
  public Collection<List<Integer>> alike() {
    return IntStream.range(0, count)
        .boxed()
        .collect(Collectors.groupingBy(i -> List.of(groups[i], levels.map(own -> own[i]))))
        .values();
  }

  /** Some of the subjects. */
  public NewRows select(int[] subjects) {
    return mixed(ByTransition.of(t -> subjects), ByTransition.of(t -> new int[0]));
  }

  /** Subjects who have each transition's covariates from a row of their own among these. */
  NewRows mixed(ByTransition<int[]> sources, ByTransition<int[]> never) {
    int[] own = Arrays.stream(sources.deathAfter()).map(i -> groups[i]).toArray();
    int[] later = IntStream.range(count, count + onsets * Levels.numbered(own).count()).toArray();
    return new NewRows(
        own.length,
        ByTransition.of(
            t ->
                Vectors.select(
                    columns.get(t),
                    t == Transition.DEATH_AFTER
                        ? IntStream.concat(Arrays.stream(sources.get(t)), Arrays.stream(later))
                            .toArray()
                        : sources.get(t))),
        ByTransition.of(t -> Arrays.stream(sources.get(t)).map(i -> levels.get(t)[i]).toArray()),
        own,
        onsets,
        never);
  }

  /**
   * A transition's predictors, which are log time ratios or log hazard ratios, with it abolished.
   */
  public double[] withAbolished(Transition transition, double[] predictors, boolean timeRatios) {
    Arrays.stream(abolished.get(transition)).forEach(i -> predictors[i] = never(timeRatios));
    return predictors;
  }

  /** The number of rows of a transition's columns. */
  public int rows(Transition transition) {
    return count
        + (transition == Transition.DEATH_AFTER ? onsets * Levels.numbered(groups).count() : 0);
  }

  /**
   * What each time of illness adds to a subject's predictor of death after illness, or one zero.
   */
  public double[] shifts(double[] predictors, int subject) {
    int first = count + groups[subject] * onsets;
    return onsets == 0
        ? new double[1]
        : Arrays.stream(predictors, first, first + onsets)
            .map(own -> own - predictors[first])
            .toArray();
  }

  /** A subject's predictor of death after an illness at some time, given the ends of the cells. */
  public double afterIllness(double[] predictors, int subject, double[] ends, double onset) {
    int first = count + groups[subject] * onsets;
    int cell = Math.min(onsets - 1, Ties.countBefore(ends, onset));
    return predictors[subject] + (onsets == 0 ? 0 : predictors[first + cell] - predictors[first]);
  }

  /** A value at each time for one subject after another. */
  public double[] each(double[] times, AtTime value) {
    double[] values = new double[count * times.length];
    Arrays.setAll(values, k -> value.at(k / times.length, times[k % times.length]));
    return values;
  }

  /** A quantity of a subject at a time. */
  public interface AtTime {
    double at(int subject, double time);
  }
}
