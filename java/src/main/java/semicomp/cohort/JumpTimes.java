package semicomp.cohort;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * Where a stratified baseline jumps. The levels' event times are laid end to end on one axis, and a
 * spell holds only those of its own level, so a stratified Cox model is one with delayed entry.
 */
public final class JumpTimes {
  private final Levels levels;

  /** With several levels, each jump's level and rank. */
  private final long[] keys;

  private final double[][] times;
  private final int[] start;
  private final double[] ends;

  /** Finds the event times of each level. */
  public JumpTimes(TimedSpells timed, Levels levels) {
    Spells spells = timed.spells();
    this.levels = levels.count() == 1 ? Levels.single(0) : levels;
    if (levels.count() == 1) {
      keys = new long[0];
      times = new double[][] {Vectors.select(timed.times(), spells.eventRanks())};
      start = new int[] {0, times[0].length};
    } else {
      keys =
          IntStream.range(0, spells.size())
              .filter(r -> spells.event()[r])
              .mapToLong(r -> key(spells, r, spells.last()[r]))
              .sorted()
              .distinct()
              .toArray();
      start =
          IntStream.rangeClosed(0, levels.count())
              .map(level -> below((long) level << 32))
              .toArray();
      times = new double[levels.count()][];
      Arrays.setAll(
          times,
          level ->
              Arrays.stream(keys, start[level], start[level + 1])
                  .mapToDouble(key -> timed.times()[(int) key])
                  .toArray());
    }
    // The study clock of a whole sample ends with follow-up, which R knows.
    boolean bounded = levels.count() > 1 || timed.clock() == Clock.RESET;
    ends = Vectors.filled(levels.count(), bounded ? 0 : Double.POSITIVE_INFINITY);
    for (int r = 0; bounded && r < spells.size(); r++) {
      int level = levels.of()[spells.subject()[r]];
      ends[level] = Math.max(ends[level], timed.times()[Math.max(0, spells.last()[r])]);
    }
  }

  /** One level that jumps at the given times, and has no spells to place. */
  public JumpTimes(double[] at) {
    levels = Levels.single(0);
    keys = new long[0];
    times = new double[][] {at};
    start = new int[] {0, at.length};
    ends = new double[] {Double.POSITIVE_INFINITY};
  }

  private long key(Spells spells, int spell, int rank) {
    return ((long) levels.of()[spells.subject()[spell]] << 32) + rank;
  }

  private int below(long key) {
    int found = Arrays.binarySearch(keys, key);
    return found >= 0 ? found : -found - 1;
  }

  /** Spells on the common axis; their events must be those that the times were found from. */
  public Spells place(Spells spells) {
    if (levels.count() == 1) {
      return spells;
    }
    int[] first = new int[spells.size()];
    int[] last = new int[spells.size()];
    Arrays.setAll(first, r -> below(key(spells, r, spells.first()[r])));
    Arrays.setAll(last, r -> below(key(spells, r, spells.last()[r] + 1)) - 1);
    return new Spells(spells.subject(), first, last, spells.event());
  }

  /** The number of levels. */
  public int levels() {
    return levels.count();
  }

  /** The times at which a level's baseline jumps. */
  public double[] times(int level) {
    return times[level];
  }

  /** The position of a level's first jump among all; the next level's ends it. */
  public int start(int level) {
    return start[level];
  }

  /** Whether a time is past the last at which anyone of a level is at risk. */
  public boolean past(int level, double time) {
    return time > Ties.justAfter(ends[level]);
  }
}
