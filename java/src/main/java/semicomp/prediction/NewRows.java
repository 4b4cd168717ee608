package semicomp.prediction;

import java.util.Arrays;
import java.util.Optional;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;

/**
 * Subjects whom a regression is applied to.
 *
 * @param columns each transition's covariates; death after illness has the rows of the layout or,
 *     without one, {@code perRow} for each subject: one at each time at which illness may strike
 * @param levels each subject's level of each baseline
 */
public record NewRows(
    int count,
    ByTransition<double[][]> columns,
    int perRow,
    ByTransition<int[]> levels,
    Optional<OnsetLayout> layout) {
  /** The number of rows of a transition's columns. */
  public int rows(Transition transition) {
    return transition == Transition.DEATH_AFTER ? firstRow(count) : count;
  }

  /** A subject's first row of death after illness. */
  int firstRow(int subject) {
    return layout.isPresent() ? layout.get().firstRow(subject) : subject * perRow;
  }

  /** One subject's part of the predictors of death after illness. */
  public double[] own(double[] predictors, int subject) {
    return Arrays.copyOfRange(predictors, firstRow(subject), firstRow(subject + 1));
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
