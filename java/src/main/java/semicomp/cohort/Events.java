package semicomp.cohort;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * One kind of event in every subject.
 *
 * @param rank the rank of the event's time, or of the end of follow-up if it was not seen
 */
public record Events(int[] rank, boolean[] seen) {
  /** For each rank up to the given number, how many subjects have a lower one. */
  public int[] countsBelow(int ranks) {
    int[] below = new int[ranks + 1];
    for (int own : rank) {
      below[own + 1]++;
    }
    for (int j = 0; j < ranks; j++) {
      below[j + 1] += below[j];
    }
    return below;
  }

  /** All subjects in order of rank, by counting. */
  public int[] subjectsByRank() {
    int[] next = countsBelow(Arrays.stream(rank).max().orElse(0) + 1);
    int[] order = new int[rank.length];
    for (int i = 0; i < rank.length; i++) {
      order[next[rank[i]]++] = i;
    }
    return order;
  }

  /** The distinct ranks, ascending, of the events of some subjects: where a baseline jumps. */
  public int[] distinctRanks(IntPredicate included) {
    BitSet ranks = new BitSet();
    for (int i = 0; i < rank.length; i++) {
      if (seen[i] && included.test(i)) {
        ranks.set(rank[i]);
      }
    }
    int[] distinct = new int[ranks.cardinality()];
    for (int j = 0, next = -1; j < distinct.length; j++) {
      next = ranks.nextSetBit(next + 1);
      distinct[j] = next;
    }
    return distinct;
  }
}
