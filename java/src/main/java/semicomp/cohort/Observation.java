package semicomp.cohort;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * When each group had anyone at risk of one transition, on a grid of periods. Where it had nobody,
 * its hazard is unknown. To judge whether that matters, the rate of all groups together over the
 * nearest 20 or more events stands in for it. No estimate is made from that rate.
 */
public final class Observation {
  private static final int EVENTS = 20;
  private static final int FAIR = 10;
  private static final int MOST_PERIODS = 300;
  private static final int FEWEST_PERIODS = 50;

  /** The limit on groups times periods, which only thousands of strata reach. */
  private static final int MOST_CELLS = 1_000_000;

  /** The hazard that stands for a share of 1. */
  private static final double CERTAIN = 30;

  /** Zero, and then the end of each period. */
  private final double[] edges;

  /** By group and edge, the cumulative hazards: its own, and the stand-in where it had nobody. */
  private final double[][] seen;

  private final double[][] unseen;
  private final double[] standIn;

  /** By group, the last time with anyone at risk; minus infinity if there is none. */
  private final double[] last;

  /** When the groups together first had ten at risk, to within a period. */
  private final double first;

  /** On a grid that runs to the given end, and whose fineness depends on the number of groups. */
  public Observation(
      TimedSpells timed, double end, Levels groups, int mostGroups, double[] weights) {
    double[] times = timed.times();
    int[] period = new int[times.length];
    int most = Math.max(FEWEST_PERIODS, Math.min(MOST_PERIODS, MOST_CELLS / mostGroups));
    edges = edges(times, end, most, period);
    int periods = edges.length - 1;
    // The last row is for all groups together.
    int all = groups.count();
    double[][] events = new double[all + 1][periods];
    double[][] atRisk = new double[all + 1][periods + 1];
    int[][] heads = new int[all + 1][periods + 1];
    int[] lastRanks = new int[all];
    Arrays.fill(lastRanks, -1);
    Spells spells = timed.spells();
    for (int r = 0; r < spells.size(); r++) {
      if (spells.first()[r] > spells.last()[r]) {
        continue;
      }
      int own = groups.of()[spells.subject()[r]];
      double weight = weights[spells.subject()[r]];
      int from = period[spells.first()[r]];
      int to = period[spells.last()[r]];
      atRisk[own][from] += weight;
      atRisk[own][to + 1] -= weight;
      heads[own][from]++;
      heads[own][to + 1]--;
      events[own][to] += spells.event()[r] ? weight : 0;
      lastRanks[own] = Math.max(lastRanks[own], spells.last()[r]);
    }
    last =
        Arrays.stream(lastRanks)
            .mapToDouble(rank -> rank < 0 ? Double.NEGATIVE_INFINITY : times[rank])
            .toArray();
    for (int group = 0; group < all; group++) {
      for (int c = 0; c < periods; c++) {
        atRisk[group][c + 1] += atRisk[group][c];
        heads[group][c + 1] += heads[group][c];
        atRisk[all][c] += heads[group][c] == 0 ? 0 : atRisk[group][c];
        heads[all][c] += heads[group][c];
        events[all][c] += events[group][c];
      }
    }
    int fair = Math.min(FAIR, (Arrays.stream(heads[all]).limit(periods).max().orElse(0) + 1) / 2);
    first = edges[IntStream.range(0, periods).filter(c -> heads[all][c] >= fair).min().orElse(0)];
    standIn =
        nearbyHazard(events[all], atRisk[all], EVENTS * Vectors.sum(weights) / weights.length);
    seen = new double[all][periods + 1];
    unseen = new double[all][periods + 1];
    for (int group = 0; group < all; group++) {
      for (int c = 0; c < periods; c++) {
        boolean empty = heads[group][c] == 0;
        double share = empty ? 0 : Math.min(1, events[group][c] / atRisk[group][c]);
        seen[group][c + 1] =
            seen[group][c] + (share > 0 ? Math.min(CERTAIN, -Math.log1p(-share)) : 0);
        unseen[group][c + 1] = unseen[group][c] + (empty ? standIn[c + 1] - standIn[c] : 0);
      }
    }
  }

  /** Runs of ranks that hold few times and span little time; notes each rank's run. */
  private static double[] edges(double[] times, double end, int most, int[] period) {
    double[] edges = new double[times.length + 2];
    int count = 0;
    for (int j = 0, held = 0; j < times.length; j++) {
      period[j] = count;
      held++;
      if (j + 1 == times.length
          || (long) held * most >= times.length
          || (times[j + 1] - edges[count]) * most > end) {
        edges[++count] = times[j];
        held = 0;
      }
    }
    if (end > edges[count] || count == 0) {
      edges[++count] = end;
    }
    return Arrays.copyOf(edges, count + 1);
  }

  /** The cumulative stand-in, whose rate in a period is that of a window with enough events. */
  private double[] nearbyHazard(double[] events, double[] atRisk, double enough) {
    int periods = events.length;
    double[] counted = new double[periods + 1];
    double[] exposed = new double[periods + 1];
    for (int c = 0; c < periods; c++) {
      counted[c + 1] = counted[c] + events[c];
      exposed[c + 1] = exposed[c] + Math.max(0, atRisk[c]) * (edges[c + 1] - edges[c]);
    }
    double[] hazard = new double[periods + 1];
    for (int c = 0; c < periods; c++) {
      int low = c;
      int high = c + 1;
      for (int step = 1; counted[high] - counted[low] < enough && high - low < periods; step++) {
        low = Math.max(0, low - step);
        high = Math.min(periods, high + step);
      }
      double rate = Vectors.ratio(counted[high] - counted[low], exposed[high] - exposed[low]);
      hazard[c + 1] = hazard[c] + rate * (edges[c + 1] - edges[c]);
    }
    return hazard;
  }

  /** Zero, and then the end of each period. */
  public double[] edges() {
    return edges.clone();
  }

  /**
   * A group's own hazard up to some times, in steps at the periods' ends, and perhaps with its
   * {@link #unseen} hazard.
   */
  public double[] cumulative(int group, boolean filled, double[] times) {
    double[] hazards = new double[times.length];
    for (int k = 0; k < times.length; k++) {
      int next = edgesThrough(times[k]);
      hazards[k] = seen[group][next - 1] + (filled ? between(unseen[group], times[k], next) : 0);
    }
    return hazards;
  }

  /** The hazard up to a time that a group may have had while nobody of it was at risk. */
  public double unseen(int group, double time) {
    return between(unseen[group], time, edgesThrough(time));
  }

  /** The stand-in's hazard up to a time, whether anyone was at risk or not. */
  public double standIn(double time) {
    return between(standIn, time, edgesThrough(time));
  }

  /** When the groups together first had ten at risk, to within a period. */
  public double first() {
    return first;
  }

  /** The last time with anyone of a group at risk; minus infinity if there is none. */
  public double last(int group) {
    return last[group];
  }

  /** The first two edges are equal if there are events at time zero. */
  private int edgesThrough(double time) {
    int count = Ties.countThrough(edges, time);
    return count < edges.length && edges[count] == 0 ? count + 1 : Math.max(1, count);
  }

  private double between(double[] cumulative, double time, int next) {
    if (next == edges.length) {
      return cumulative[next - 1];
    }
    double part = Math.max(0, time - edges[next - 1]) / (edges[next] - edges[next - 1]);
    return cumulative[next - 1] + part * (cumulative[next] - cumulative[next - 1]);
  }
}
