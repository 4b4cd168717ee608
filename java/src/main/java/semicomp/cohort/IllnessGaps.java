package semicomp.cohort;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * The times from illness to the end of follow-up. A gap's rounding error is that of the times it
 * came from, so ties are judged relative to those.
 *
 * @param times the distinct gaps, ascending; the first may be zero
 * @param events each subject's gap, meaningful only if they fell ill, and whether it ended in death
 */
public record IllnessGaps(double[] times, Events events) {
  /** Ranks the gaps of those who fell ill. */
  public static IllnessGaps of(Cohort cohort) {
    int[] ill = IntStream.range(0, cohort.size()).filter(i -> cohort.illness().seen()[i]).toArray();
    double[] ends =
        Arrays.stream(ill).mapToDouble(i -> cohort.times()[cohort.death().rank()[i]]).toArray();
    double[] gaps = new double[ill.length];
    Arrays.setAll(gaps, k -> ends[k] - cohort.times()[cohort.illness().rank()[ill[k]]]);
    double[] sorted = Arrays.stream(gaps).sorted().toArray();
    // Equal gaps all find the same position.
    int[] position =
        Arrays.stream(gaps).mapToInt(gap -> Arrays.binarySearch(sorted, gap)).toArray();
    double[] origin = new double[sorted.length];
    for (int k = 0; k < ill.length; k++) {
      origin[position[k]] = Math.max(origin[position[k]], ends[k]);
    }
    int[] rankAt = new int[sorted.length];
    double[] distinct = new double[sorted.length];
    int count = 0;
    for (int p = 0, previous = -1; p < sorted.length; p++) {
      if (origin[p] == 0 && sorted[p] > 0) {
        continue;
      }
      if (previous < 0
          || sorted[p] - sorted[previous]
              > Ties.TOLERANCE * Math.max(origin[p], origin[previous])) {
        distinct[count++] = sorted[p];
      }
      rankAt[p] = count - 1;
      previous = p;
    }
    int[] rank = new int[cohort.size()];
    boolean[] dead = new boolean[cohort.size()];
    for (int k = 0; k < ill.length; k++) {
      rank[ill[k]] = rankAt[position[k]];
      dead[ill[k]] = cohort.death().seen()[ill[k]];
    }
    return new IllnessGaps(Arrays.copyOf(distinct, count), new Events(rank, dead));
  }

  /** The distinct gaps that end in death. */
  public double[] eventTimes() {
    return Vectors.select(times, events.distinctRanks(i -> true));
  }
}
