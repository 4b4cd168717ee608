package semicomp.survival;

import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * One kind of event in every subject.
 *
 * @param rank the rank of the event's time, or of the end of follow-up if it was not seen
 */
public record Events(int[] rank, boolean[] seen) {
  /** The distinct ranks, ascending, of the events of some subjects: where a baseline jumps. */
  public int[] distinctRanks(IntPredicate included) {
    BitSet ranks = new BitSet();
    for (int i = 0; i < rank.length; i++) {
      if (seen[i] && included.test(i)) {
        ranks.set(rank[i]);
      }
    }
    return ranks.stream().toArray();
  }
}
