package semicomp.family;

import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Ties;
import semicomp.prediction.Outcomes;

/**
 * The subjects, in the user's units.
 *
 * @param columns each transition's covariates, for every subject
 */
public record FamilyData(
    Outcomes outcomes, ByTransition<double[][]> columns, OnsetTerms onsetTerms) {
  /** Whether anyone's time of illness is known only to an interval. */
  boolean visits() {
    return IntStream.range(0, outcomes.size())
        .anyMatch(i -> Ties.justAfter(outcomes.lastHealthy()[i]) < outcomes.onset()[i]);
  }
}
