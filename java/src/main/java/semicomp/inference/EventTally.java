package semicomp.inference;

import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Spells;
import semicomp.numeric.Vectors;

/**
 * One kind of event by subject: how many were seen, and how many a model expects.
 *
 * @param expected NaN for a subject to whom the model does not apply
 */
public record EventTally(double[] observed, double[] expected) {
  /** For the three transitions, from each subject's three expected numbers. */
  public static List<EventTally> ofTransitions(Cohort cohort, ByTransition<double[]> expected) {
    ByTransition<Spells> spells = cohort.transitions();
    return ByTransition.of(
            t ->
                of(
                    spells.get(t),
                    spells.get(t).subject(),
                    Vectors.select(expected.get(t), spells.get(t).subject()),
                    cohort.size()))
        .list();
  }

  /** From each spell's subject and expected number. */
  static EventTally of(Spells spells, int[] subjects, double[] expected, int size) {
    EventTally tally = new EventTally(new double[size], Vectors.filled(size, Double.NaN));
    Arrays.stream(subjects).forEach(i -> tally.expected[i] = 0);
    for (int r = 0; r < subjects.length; r++) {
      tally.observed[subjects[r]] += spells.event()[r] ? 1 : 0;
      tally.expected[subjects[r]] += expected[r];
    }
    return tally;
  }
}
