package semicomp.frailty;

import java.util.Arrays;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

/**
 * Under delayed entry a subject's likelihood is that of their whole history over that of their
 * history at entry. Both are the usual frailty likelihood, so each of n subjects gets a copy, n
 * places on, who lives only until entry and has minus their weight.
 *
 * @param models of the subjects from the origin, and of their copies; with the entrants' events,
 *     jump times and scalings
 * @param earlier for each subject and copy, the events before entry
 */
public record EntryConditioning(CoxModel[] models, int[] earlier) {
  /** The subjects' weights and then the copies'. */
  public static double[] signed(double[] weights) {
    return Vectors.join(weights, Arrays.stream(weights).map(weight -> -weight).toArray());
  }

  /** The number of events in each history. */
  public int[] events() {
    int[] counts = CoxSystem.eventCounts(models, earlier.length);
    Arrays.setAll(counts, i -> counts[i] + earlier[i]);
    return counts;
  }
}
