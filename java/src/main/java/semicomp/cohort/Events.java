package semicomp.cohort;

import java.util.Arrays;
import java.util.function.IntPredicate;
import semicomp.numeric.Vectors;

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
    return subjectsByRank(countsBelow(Vectors.largest(rank) + 1));
  }

  /** The same from the result of {@link #countsBelow}. */
  public int[] subjectsByRank(int[] below) {
    int[] next = below.clone();
    int[] order = new int[rank.length];
    for (int i = 0; i < rank.length; i++) {
      order[next[rank[i]]++] = i;
    }
    return order;
  }

  /** The distinct ranks, ascending, of the events of some subjects: where a baseline jumps. */
  public int[] distinctRanks(IntPredicate included) {
    // Without branches on whether there is an event, which no processor can foresee.
    boolean[] held = new boolean[Vectors.largest(rank) + 1];
    for (int i = 0; i < rank.length; i++) {
      if (included.test(i)) {
        held[Math.max(0, rank[i])] |= seen[i];
      }
    }
    int[] distinct = new int[held.length];
    int count = 0;
    for (int j = 0; j < held.length; j++) {
      distinct[count] = j;
      count += held[j] ? 1 : 0;
    }
    return Arrays.copyOf(distinct, count);
  }
}
