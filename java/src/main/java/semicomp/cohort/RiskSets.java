package semicomp.cohort;

import java.util.Arrays;

/**
 * Which spells are at risk at which event times, and the two linear-time sums over that relation:
 * over the spells at each time, and over the times in each spell.
 *
 * <p>Running sums must subtract whoever enters late, which loses digits when the terms differ by
 * many orders of magnitude. Each sum therefore has a careful form, on a binary tree of time
 * intervals, that only adds.
 */
public final class RiskSets {
  private final Spells spells;
  private final int[] ranks;
  private final int[] from;
  private final int[] to;
  private final int[] eventSpells;
  private final Spans spans;
  private final boolean delayed;

  /** If nobody is delayed: the spells with an event time, latest first, and the last of each. */
  private final int[] latestFirst;

  private final int[] lastTimes;

  /** Indexes the spells by their event times. */
  public RiskSets(Spells spells) {
    this(spells, spells.eventRanks(), false);
  }

  /** By given ranks. If others than the spells' own events are among them, sums must be general. */
  public RiskSets(Spells spells, int[] ranks, boolean general) {
    this.spells = spells;
    this.ranks = ranks;
    int end = ranks.length == 0 ? 0 : ranks[ranks.length - 1] + 1;
    int[] before = new int[end + 1];
    for (int rank : ranks) {
      before[rank + 1] = 1;
    }
    for (int rank = 0, count = 0; rank <= end; rank++) {
      count += before[rank];
      before[rank] = count;
    }
    from = new int[spells.size()];
    to = new int[spells.size()];
    int[] withEvent = new int[spells.size()];
    int events = 0;
    boolean late = false;
    for (int r = 0; r < from.length; r++) {
      from[r] = before[Math.min(spells.first()[r], end)];
      to[r] = before[Math.min(spells.last()[r] + 1, end)];
      if (from[r] >= to[r]) {
        from[r] = 0;
        to[r] = 0;
      }
      late |= from[r] > 0;
      withEvent[events] = r;
      events += spells.event()[r] ? 1 : 0;
    }
    eventSpells = Arrays.copyOf(withEvent, events);
    spans = new Spans(from, to, late);
    delayed = late || general;
    int[] ascending = delayed ? new int[0] : new Events(to, spells.event()).subjectsByRank();
    int idle = 0;
    while (idle < ascending.length && to[ascending[idle]] == 0) {
      idle++;
    }
    latestFirst = new int[ascending.length - idle];
    lastTimes = new int[latestFirst.length];
    for (int k = 0; k < latestFirst.length; k++) {
      latestFirst[k] = ascending[ascending.length - 1 - k];
      lastTimes[k] = to[latestFirst[k]] - 1;
    }
  }

  /** The spells. */
  public Spells spells() {
    return spells;
  }

  /** The rank of each event time. */
  public int[] ranks() {
    return ranks;
  }

  /** The number of event times. */
  public int size() {
    return ranks.length;
  }

  /** The spells that end in an event. */
  public int[] eventSpells() {
    return eventSpells;
  }

  /** By spell, its first event time and the one after its last. */
  public record Spans(int[] from, int[] to, boolean delayed) {
    /**
     * Adds, to each spell's subject, its factor times the gain of a running sum over its times. The
     * sum begins at 0, and is constant from a given place on.
     */
    public void add(double[] running, int end, double[] factors, int[] subjects, double[] totals) {
      for (int r = 0; r < to.length; r++) {
        double before = delayed ? running[Math.min(end, from[r])] : 0;
        totals[subjects[r]] += factors[r] * (running[Math.min(end, to[r])] - before);
      }
    }
  }

  /** The spells' event times. */
  public Spans spans() {
    return spans;
  }

  /** The number of the first event time in a spell, or 0 if it holds none. */
  public int firstTime(int spell) {
    return from[spell];
  }

  /** The number of the last event time in a spell, or -1 if it holds none. */
  public int lastTime(int spell) {
    return to[spell] - 1;
  }

  /** Writes, for each event time, the sum of the values of the spells that end in an event then. */
  public void sumEvents(double[] values, double[] sums) {
    Arrays.fill(sums, 0);
    for (int r : eventSpells) {
      sums[to[r] - 1] += values[r];
    }
  }

  /** Writes, for each event time, the sum of the values of the spells at risk then. */
  public void sumAtRisk(double[] values, double[] sums, boolean careful) {
    sumAtRisk(values, 0, values.length, sums, careful);
  }

  /** The same over the spells in [start, end) only. */
  public void sumAtRisk(double[] values, int start, int end, double[] sums, boolean careful) {
    if (careful && delayed) {
      sumAtRiskByTree(values, start, end, sums);
      return;
    }
    Arrays.fill(sums, 0);
    if (!delayed && start == 0 && end == to.length) {
      // Each event time is some spell's last. One running sum beats adding to each time's own.
      double sum = 0;
      for (int k = 0; k < latestFirst.length; k++) {
        sum += values[latestFirst[k]];
        sums[lastTimes[k]] = sum;
      }
      return;
    }
    for (int r = start; r < end; r++) {
      if (to[r] > 0) {
        sums[to[r] - 1] += values[r];
      }
    }
    if (!delayed) {
      double sum = 0;
      for (int j = sums.length - 1; j >= 0; j--) {
        sum += sums[j];
        sums[j] = sum;
      }
      return;
    }
    for (int r = start; r < end; r++) {
      if (from[r] > 0) {
        sums[from[r] - 1] -= values[r];
      }
    }
    // Compensated, since the earliest risk sets are small differences of large totals.
    double sum = 0;
    double lost = 0;
    for (int j = sums.length - 1; j >= 0; j--) {
      double next = sum + sums[j];
      double added = next - sum;
      lost += (sum - (next - added)) + (sums[j] - added);
      sum = next;
      sums[j] = sum + lost;
    }
  }

  /**
   * Writes, for each spell, the sum of the values of the event times in it.
   *
   * @param work room for {@code size() + 1} numbers
   */
  public void sumOverSpells(double[] values, double[] sums, double[] work, boolean careful) {
    if (careful && delayed) {
      sumOverSpellsByTree(values, sums);
      return;
    }
    double sum = 0;
    work[0] = 0;
    for (int j = 0; j < values.length; j++) {
      sum += values[j];
      work[j + 1] = sum;
    }
    for (int r = 0; r < from.length; r++) {
      sums[r] = work[to[r]] - work[from[r]];
    }
  }

  private void sumAtRiskByTree(double[] values, int start, int end, double[] sums) {
    int leaves = size();
    double[] tree = new double[2 * leaves];
    for (int r = start; r < end; r++) {
      for (int lo = from[r] + leaves, hi = to[r] + leaves; lo < hi; lo >>= 1, hi >>= 1) {
        if ((lo & 1) == 1) {
          tree[lo++] += values[r];
        }
        if ((hi & 1) == 1) {
          tree[--hi] += values[r];
        }
      }
    }
    for (int node = 2; node < tree.length; node++) {
      tree[node] += tree[node >> 1];
    }
    System.arraycopy(tree, leaves, sums, 0, leaves);
  }

  private void sumOverSpellsByTree(double[] values, double[] sums) {
    int leaves = size();
    double[] tree = new double[2 * leaves];
    System.arraycopy(values, 0, tree, leaves, leaves);
    for (int node = leaves - 1; node > 0; node--) {
      tree[node] = tree[2 * node] + tree[2 * node + 1];
    }
    for (int r = 0; r < from.length; r++) {
      double sum = 0;
      for (int lo = from[r] + leaves, hi = to[r] + leaves; lo < hi; lo >>= 1, hi >>= 1) {
        sum += (lo & 1) == 1 ? tree[lo++] : 0;
        sum += (hi & 1) == 1 ? tree[--hi] : 0;
      }
      sums[r] = sum;
    }
  }
}
