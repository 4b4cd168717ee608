package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * The stay in a state whose one hazard depends on the time of entering it (docs/methods.md, section
 * 3), at each of a few hazard ratios, the nodes.
 */
final class Sojourn {
  private final Horizons horizons;
  private final boolean reset;
  private final double[] times;
  private final double[] jumps;
  private final double[] ratios;

  /**
   * By jump and node. On the study clock, the share that it moves. On the reset clock, all that
   * left before it, with a last row for after the last jump.
   */
  private final double[][] left;

  /** On the reset clock, if areas are wanted: the sum of what left times when. */
  private final double[][] moments;

  Sojourn(Clock clock, double[] times, double[] jumps, double[] ratios, Horizons horizons) {
    this.horizons = horizons;
    this.times = times;
    this.jumps = jumps;
    this.ratios = ratios;
    reset = clock == Clock.RESET;
    left = new double[times.length + 1][ratios.length];
    moments = new double[reset && horizons.area() ? left.length : 0][ratios.length];
    double largest = Vectors.maxAbs(ratios);
    for (int v = 0; v < times.length; v++) {
      double[] row = left[reset ? v + 1 : v];
      MassTransfer.share(jumps[v], ratios, largest, row, row.length);
      for (int m = 0; reset && m < row.length; m++) {
        double leaving = row[m] * (1 - left[v][m]);
        row[m] = left[v][m] + leaving;
        if (horizons.area()) {
          moments[v + 1][m] = moments[v][m] + leaving * times[v];
        }
      }
    }
  }

  /**
   * By onset and node, the chance of having left by a time, or the area under it.
   *
   * @param onsets ascending, and none after the time
   */
  double[][] values(double[] onsets, double time) {
    double[][] values = new double[onsets.length][];
    if (reset) {
      int[] counts = counts(onsets, time);
      Arrays.setAll(values, s -> sinceOnset(counts[s], time - onsets[s]));
      return values;
    }
    double[] value = new double[ratios.length];
    for (int s = onsets.length - 1, v = Ties.countThrough(times, time); s >= 0; s--) {
      for (; v > 0 && Ties.justAfter(times[v - 1]) >= onsets[s]; v--) {
        double worth = worth(v - 1, time);
        for (int m = 0; m < value.length; m++) {
          value[m] += left[v - 1][m] * (worth - value[m]);
        }
      }
      values[s] = value.clone();
    }
    return values;
  }

  /** On the study clock, what leaving at a jump adds to the curve. */
  private double worth(int jump, double time) {
    return horizons.area() ? time - times[jump] : 1;
  }

  /** On the reset clock, how many jumps fit between each onset and a time. */
  private int[] counts(double[] onsets, double time) {
    int[] counts = new int[onsets.length];
    for (int s = 0, count = times.length; s < counts.length; s++) {
      while (count > 0 && onsets[s] + times[count - 1] > Ties.justAfter(time)) {
        count--;
      }
      counts[s] = count;
    }
    return counts;
  }

  private double[] sinceOnset(int count, double gap) {
    if (!horizons.area()) {
      return left[count];
    }
    double[] area = new double[ratios.length];
    Arrays.setAll(area, m -> left[count][m] * gap - moments[count][m]);
    return area;
  }

  /** The sum of those values, given masses by onset and node. Later onsets add nothing. */
  double sum(double[] onsets, List<double[]> masses, double time) {
    double[][] values = values(Arrays.copyOf(onsets, Ties.countThrough(onsets, time)), time);
    double sum = 0;
    for (int s = 0; s < values.length; s++) {
      sum += Vectors.dot(masses.get(s), values[s]);
    }
    return sum;
  }

  /** Adds that sum's slopes in the log jumps, whose first has the given position. */
  void addSlopes(
      double[] onsets, List<double[]> masses, double time, double[] byLogJump, int start) {
    int count = Ties.countThrough(times, time);
    if (reset) {
      addResetSlopes(onsets, masses, time, byLogJump, start);
      return;
    }
    double[][] values = values(Arrays.copyOf(times, count), time);
    double[] staying = new double[ratios.length];
    for (int v = 0, s = 0; v < count; v++) {
      for (; s < onsets.length && onsets[s] <= Ties.justAfter(times[v]); s++) {
        Vectors.addScaled(staying, 1, masses.get(s));
      }
      double sum = 0;
      for (int m = 0; m < staying.length; m++) {
        staying[m] *= 1 - left[v][m];
        sum += staying[m] * ratios[m] * (worth(v, time) - (v + 1 < count ? values[v + 1][m] : 0));
      }
      byLogJump[start + v] += Double.isFinite(jumps[v]) ? jumps[v] * sum : 0;
    }
  }

  /** A jump acts on what is still there at the time, or on the time that is spent after it. */
  private void addResetSlopes(
      double[] onsets, List<double[]> masses, double time, double[] byLogJump, int start) {
    int[] counts = counts(onsets, time);
    double[] entered = new double[ratios.length];
    double[] staying = new double[ratios.length];
    for (int v = counts.length == 0 ? -1 : counts[0] - 1, s = 0; v >= 0; v--) {
      for (; s < counts.length && counts[s] > v; s++) {
        double whole = horizons.area() ? time - onsets[s] : 1;
        double[] gone = sinceOnset(counts[s], time - onsets[s]);
        for (int m = 0; m < staying.length; m++) {
          entered[m] += masses.get(s)[m];
          staying[m] += masses.get(s)[m] * (whole - gone[m]);
        }
      }
      double sum = 0;
      for (int m = 0; m < staying.length; m++) {
        double before = horizons.area() ? times[v] * (1 - left[v + 1][m]) + moments[v + 1][m] : 0;
        sum += ratios[m] * (staying[m] - entered[m] * before);
      }
      byLogJump[start + v] += Double.isFinite(jumps[v]) ? jumps[v] * sum : 0;
    }
  }
}
