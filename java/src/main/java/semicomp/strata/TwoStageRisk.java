package semicomp.strata;

import java.util.Arrays;
import semicomp.cohort.Ties;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Interpolation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * The average risk of falling ill and then dying: the convolution of the illness time with the gap
 * (Gao, Xia and Chan, equations 2.5 to 2.10, with probability conserved). A row enters through two
 * hazard ratios only, so many rows are replaced by weights on a grid of interpolation nodes.
 */
final class TwoStageRisk {
  /** Gap nodes are tabulated this many at a time, to bound the memory. */
  private static final int BATCH = 32;

  private final double[] illnessNodes;
  private final double[] gapNodes;
  private final double[] rowWeights;

  /** By gap node and illness node; empty if the nodes are the rows themselves. */
  private final double[][] gridWeights;

  /** A baseline: its jump times, and its cumulative hazard after 0, 1, 2, ... of them. */
  record Baseline(double[] times, double[] cumulative) {}

  /** From each row's log hazard ratios, and weights that sum to one. */
  TwoStageRisk(double[] illness, double[] gap, double[] weights, boolean exact) {
    rowWeights = weights;
    Interpolation first = new Interpolation(illness);
    Interpolation second = new Interpolation(gap);
    if (exact || weights.length <= first.nodes().length + second.nodes().length) {
      illnessNodes = illness;
      gapNodes = gap;
      gridWeights = new double[0][];
      return;
    }
    illnessNodes = first.nodes();
    gapNodes = second.nodes();
    gridWeights = new double[gapNodes.length][illnessNodes.length];
    double[] across = new double[first.order()];
    double[] down = new double[second.order()];
    for (int i = 0; i < weights.length; i++) {
      int column = first.weigh(illness[i], across);
      int row = second.weigh(gap[i], down);
      for (int n = 0; n < down.length; n++) {
        double[] line = gridWeights[row + n];
        double share = weights[i] * down[n];
        for (int m = 0; m < across.length; m++) {
          line[column + m] += share * across[m];
        }
      }
    }
  }

  /** The curve when the two log hazards are moved by the given amounts. */
  double[] curve(
      Baseline illness, double illnessShift, Baseline gap, double gapShift, Horizons horizons) {
    double[] ratios =
        Arrays.stream(illnessNodes).map(node -> Math.exp(node + illnessShift)).toArray();
    double[] dead = new double[horizons.size()];
    double[] moment = new double[horizons.size()];
    for (int first = 0; first < gapNodes.length; first += BATCH) {
      double[] gapRatios =
          Arrays.stream(gapNodes, first, Math.min(gapNodes.length, first + BATCH))
              .map(node -> Math.exp(node + gapShift))
              .toArray();
      accumulate(
          illness,
          ratios,
          first,
          new GapTable(gap, gapRatios, horizons.area()),
          horizons,
          dead,
          moment);
    }
    Arrays.setAll(dead, t -> Math.max(0, horizons.value(t, dead[t], moment[t])));
    return dead;
  }

  private void accumulate(
      Baseline illness,
      double[] ratios,
      int first,
      GapTable table,
      Horizons horizons,
      double[] dead,
      double[] moment) {
    boolean gridded = gridWeights.length > 0;
    int from = gridded ? 0 : first;
    int to = gridded ? ratios.length : first + table.width;
    double[] healthy = Vectors.filled(ratios.length, 1);
    double[] fallen = new double[ratios.length];
    double[] mass = new double[table.width];
    double[] gaps = table.times;
    // For each horizon, the number of gaps short enough to end by it.
    int[] reached = new int[horizons.size()];
    Arrays.fill(reached, gaps.length);
    int count = Ties.countThrough(illness.times(), horizons.times()[horizons.size() - 1]);
    for (int j = 0; j < count; j++) {
      Cancellation.check();
      for (int m = from; m < to; m++) {
        double next = Math.exp(-illness.cumulative()[j + 1] * ratios[m]);
        fallen[m] = healthy[m] - next;
        healthy[m] = next;
      }
      for (int n = 0; n < mass.length; n++) {
        mass[n] =
            gridded
                ? Vectors.dot(gridWeights[first + n], fallen)
                : rowWeights[first + n] * fallen[first + n];
      }
      double onset = illness.times()[j];
      for (int t = horizons.size() - 1;
          t >= 0 && onset <= Ties.justAfter(horizons.times()[t]);
          t--) {
        while (reached[t] > 0
            && onset + gaps[reached[t] - 1] > Ties.justAfter(horizons.times()[t])) {
          reached[t]--;
        }
        double died = Vectors.dot(mass, table.dead[reached[t]]);
        dead[t] += died;
        moment[t] +=
            horizons.area() ? died * onset + Vectors.dot(mass, table.moment[reached[t]]) : 0;
      }
    }
  }

  /**
   * After each number of gap jumps, for some hazard ratios: the share dead, and share times gap.
   */
  private static final class GapTable {
    final double[] times;
    final int width;
    final double[][] dead;
    final double[][] moment;

    GapTable(Baseline gap, double[] ratios, boolean area) {
      times = gap.times();
      width = ratios.length;
      dead = new double[times.length + 1][width];
      moment = new double[area ? times.length + 1 : 0][width];
      for (int k = 1; k <= times.length; k++) {
        for (int n = 0; n < width; n++) {
          dead[k][n] = 1 - Math.exp(-gap.cumulative()[k] * ratios[n]);
          if (area) {
            moment[k][n] = moment[k - 1][n] + (dead[k][n] - dead[k - 1][n]) * times[k - 1];
          }
        }
      }
    }
  }
}
