package semicomp.family;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.cohort.Ties;
import semicomp.inference.Clusters;
import semicomp.numeric.Vectors;

/**
 * One transition's observed and expected events, in periods that have about as many events each.
 */
final class EventCounts {
  private static final int MOST_PERIODS = 10;
  private static final int FEWEST_EVENTS = 25;

  private final Stays stays;

  /** Between the periods. Each lies midway between two times, so that tied events stay together. */
  private final double[] borders;

  private final double[] observed;
  private final double[] expected;

  /** Each cluster's excess of events in each period, if variances must be sandwiches. */
  private final double[][] excess;

  private final int[] clusterOf;

  EventCounts(Stays stays, Optional<Clusters> clusters) {
    this.stays = stays;
    double[] times = Arrays.stream(stays.atEvents(stays.stops())).sorted().toArray();
    int periods = Math.min(MOST_PERIODS, times.length / FEWEST_EVENTS);
    borders =
        IntStream.range(1, periods)
            .map(k -> (int) ((long) k * times.length / periods))
            .map(
                at ->
                    IntStream.range(at, times.length)
                        .filter(j -> times[j] > Ties.justAfter(times[j - 1]))
                        .findFirst()
                        .orElse(0))
            .filter(at -> at > 0)
            .distinct()
            .mapToDouble(at -> (times[at - 1] + times[at]) / 2)
            .toArray();
    observed = new double[borders.length + 1];
    expected = new double[observed.length];
    excess = new double[observed.length][clusters.map(Clusters::count).orElse(0)];
    clusterOf = clusters.map(Clusters::of).orElse(new int[0]);
  }

  /** A stay's start, the borders that it crosses, and its end. */
  double[] cuts(int stay) {
    int first = Ties.countBefore(borders, stays.starts()[stay]);
    int last = Ties.countBefore(borders, stays.stops()[stay]);
    double[] cuts = new double[last - first + 2];
    System.arraycopy(borders, first, cuts, 1, last - first);
    cuts[0] = stays.starts()[stay];
    cuts[cuts.length - 1] = stays.stops()[stay];
    return cuts;
  }

  /** Adds a stay, from its cumulative hazard at its cuts. */
  void add(int stay, double weight, double[] hazards) {
    int first = Ties.countBefore(borders, stays.starts()[stay]);
    for (int k = 1; k < hazards.length; k++) {
      double events = k == hazards.length - 1 && stays.events()[stay] ? weight : 0;
      double hazard = weight * (hazards[k] - hazards[k - 1]);
      observed[first + k - 1] += events;
      expected[first + k - 1] += hazard;
      if (clusterOf.length > 0) {
        excess[first + k - 1][clusterOf[stays.subjects()[stay]]] += events - hazard;
      }
    }
  }

  /**
   * Pearson's chi-square, its degrees of freedom, and the ratio of counts that is furthest from 1.
   */
  double[] summary() {
    double statistic = 0;
    double worst = 1;
    for (int k = 0; k < observed.length; k++) {
      double ratio = observed[k] / expected[k];
      statistic +=
          Math.pow(observed[k] - expected[k], 2)
              / (clusterOf.length > 0 ? Vectors.dot(excess[k], excess[k]) : expected[k]);
      worst = Math.abs(Math.log(ratio)) > Math.abs(Math.log(worst)) ? ratio : worst;
    }
    return new double[] {borders.length < 2 ? Double.NaN : statistic, borders.length, worst};
  }
}
