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
 * @param first the first gap at which each subject is at risk: after entry, if they were ill by
 *     then
 */
public record IllnessGaps(double[] times, Events events, int[] first) {
  /** Ranks the gaps of those who fell ill. */
  public static IllnessGaps of(Cohort cohort) {
    int[] ill = IntStream.range(0, cohort.size()).filter(i -> cohort.illness().seen()[i]).toArray();
    int[] late = Arrays.stream(ill).filter(cohort::illAtEntry).toArray();
    // The exits of the ill, and then the entries of those who were ill by then.
    double[] ends = new double[ill.length + late.length];
    double[] gaps = new double[ends.length];
    for (int k = 0; k < ends.length; k++) {
      int i = k < ill.length ? ill[k] : late[k - ill.length];
      ends[k] = cohort.times()[k < ill.length ? cohort.death().rank()[i] : cohort.first()[i] - 1];
      gaps[k] = ends[k] - cohort.times()[cohort.illness().rank()[i]];
    }
    double[] sorted = Arrays.stream(gaps).sorted().toArray();
    // Equal gaps all find the same position.
    int[] position =
        Arrays.stream(gaps).mapToInt(gap -> Arrays.binarySearch(sorted, gap)).toArray();
    double[] origin = new double[sorted.length];
    for (int k = 0; k < ends.length; k++) {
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
    int[] first = new int[cohort.size()];
    for (int k = 0; k < late.length; k++) {
      first[late[k]] = rankAt[position[ill.length + k]] + 1;
    }
    return new IllnessGaps(Arrays.copyOf(distinct, count), new Events(rank, dead), first);
  }

  /** A spell for each subject who is flagged, all of whom must have fallen ill. */
  public TimedSpells spells(boolean[] included) {
    Spells.Builder builder = new Spells.Builder(included.length);
    for (int i = 0; i < included.length; i++) {
      if (included[i]) {
        builder.add(i, first[i], events.rank()[i], events.seen()[i]);
      }
    }
    return new TimedSpells(builder.build(), times, Clock.RESET);
  }

  /** The distinct gaps that end in death. */
  public double[] eventTimes() {
    return Vectors.select(times, events.distinctRanks(i -> true));
  }
}
