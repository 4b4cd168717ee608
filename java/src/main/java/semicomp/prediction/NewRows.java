package semicomp.prediction;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Levels;
import semicomp.cohort.Transition;

/**
 * Subjects whom a regression is applied to.
 *
 * @param columns each transition's covariates. If death after illness has terms in the time of
 *     illness, the subjects' rows are at the first such time. They are followed by those of one
 *     subject from each group, at every such time.
 * @param levels each subject's level of each baseline
 * @param groups for each subject, the group whose predictors change alike with that time
 * @param onsets the number of those times; 0 if no rows follow the subjects'
 */
public record NewRows(
    int count,
    ByTransition<double[][]> columns,
    ByTransition<int[]> levels,
    int[] groups,
    int onsets) {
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
