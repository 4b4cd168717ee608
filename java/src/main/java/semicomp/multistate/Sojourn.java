package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * The stay in a state whose hazards depend on the time of entering it (docs/methods.md, section 3),
 * at each of some nodes. A node has a hazard ratio for each way out.
 */
final class Sojourn {
  private final Horizons horizons;
  private final boolean reset;
  private final Jumps jumps;
  private final double[] times;
  private final double[][] ratios;

  /**
   * By jump and node. On the study clock, the share that it moves. On the reset clock, what stays
   * until it, with a last row for after the last jump.
   */
  private final double[][] shares;

  /** On the reset clock: what those who left before each jump add to the outcome. */
  private final double[][] gains;

  /** If areas are wanted, the same times when they left. */
  private final double[][] moments;

  /**
   * The jumps of all ways out, in the order in which they act.
   *
   * @param ways each jump's
   * @param changes by way, what it adds to the outcome
   */
  record Jumps(double[] times, double[] sizes, int[] ways, double[] changes) {
    /** Those of a single way, which adds 1. */
    Jumps(double[] times, double[] sizes) {
      this(times, sizes, new int[times.length], new double[] {1});
    }

    double change(int jump) {
      return changes[ways[jump]];
    }
  }

  /** With the ratios by way and node. */
  Sojourn(Clock clock, Jumps jumps, double[][] ratios, Horizons horizons) {
    this.horizons = horizons;
    this.jumps = jumps;
    this.ratios = ratios;
    times = jumps.times();
    reset = clock == Clock.RESET;
    shares = new double[times.length + 1][nodes()];
    gains = new double[reset ? shares.length : 0][nodes()];
    moments = new double[horizons.area() ? gains.length : 0][nodes()];
    Arrays.fill(shares[0], 1);
    double[] largest = Arrays.stream(ratios).mapToDouble(Vectors::maxAbs).toArray();
    for (int v = 0; v < times.length; v++) {
      double[] row = shares[reset ? v + 1 : v];
      int way = jumps.ways()[v];
      MassTransfer.share(jumps.sizes()[v], ratios[way], largest[way], row, row.length);
      for (int m = 0; reset && m < row.length; m++) {
        double leaving = row[m] * shares[v][m];
        row[m] = shares[v][m] - leaving;
        gains[v + 1][m] = gains[v][m] + jumps.change(v) * leaving;
        if (horizons.area()) {
          moments[v + 1][m] = moments[v][m] + jumps.change(v) * leaving * times[v];
        }
      }
    }
  }

  private int nodes() {
    return ratios[0].length;
  }

  /**
   * By onset and node, what leaving adds to the curve at a time.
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
    double[] value = new double[nodes()];
    for (int s = onsets.length - 1, v = countThrough(time); s >= 0; s--) {
      for (; v > 0 && Ties.justAfter(times[v - 1]) >= onsets[s]; v--) {
        stepBack(v - 1, time, value);
      }
      values[s] = value.clone();
    }
    return values;
  }

  private int countThrough(double time) {
    return counts(new double[1], time)[0];
  }

  /** On the study clock, turns the value of staying past a jump into that of reaching it. */
  private void stepBack(int jump, double time, double[] value) {
    double worth = worth(jump, time);
    for (int m = 0; m < value.length; m++) {
      value[m] += shares[jump][m] * (worth - value[m]);
    }
  }

  /** On the study clock, what leaving at a jump adds to the curve. */
  private double worth(int jump, double time) {
    return jumps.change(jump) * (horizons.area() ? time - times[jump] : 1);
  }

  /** How many jumps fit between each onset and a time. */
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
      return gains[count];
    }
    double[] area = new double[nodes()];
    Arrays.setAll(area, m -> gains[count][m] * gap - moments[count][m]);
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

  /** Hands over that sum's slope in the log of each finite jump, by node. */
  void slopes(double[] onsets, List<double[]> masses, double time, ObjIntConsumer<double[]> sink) {
    ObjIntConsumer<double[]> byLogJump =
        (byHazard, v) -> {
          if (Double.isFinite(jumps.sizes()[v])) {
            Vectors.multiply(byHazard, ratios[jumps.ways()[v]], byHazard, 0, byHazard.length);
            Vectors.scale(byHazard, jumps.sizes()[v]);
            sink.accept(byHazard, v);
          }
        };
    if (reset) {
      resetSlopes(onsets, masses, time, byLogJump);
      return;
    }
    double[][] later = new double[countThrough(time)][];
    double[] value = new double[nodes()];
    for (int v = later.length - 1; v >= 0; v--) {
      later[v] = value.clone();
      stepBack(v, time, value);
    }
    double[] staying = new double[nodes()];
    for (int v = 0, s = 0; v < later.length; v++) {
      for (; s < onsets.length && onsets[s] <= Ties.justAfter(times[v]); s++) {
        Vectors.addScaled(staying, 1, masses.get(s));
      }
      for (int m = 0; m < staying.length; m++) {
        staying[m] *= 1 - shares[v][m];
        later[v][m] = staying[m] * (worth(v, time) - later[v][m]);
      }
      byLogJump.accept(later[v], v);
    }
  }

  /** More hazard takes those who stay past a jump from their later gains to this jump's. */
  private void resetSlopes(
      double[] onsets, List<double[]> masses, double time, ObjIntConsumer<double[]> byHazard) {
    int[] counts = counts(onsets, time);
    double[] entered = new double[nodes()];
    double[] whole = new double[nodes()];
    double[] reached = new double[nodes()];
    double[] slopes = new double[nodes()];
    for (int v = counts.length == 0 ? -1 : counts[0] - 1, s = 0; v >= 0; v--) {
      for (; s < counts.length && counts[s] > v; s++) {
        Vectors.addScaled(entered, 1, masses.get(s));
        Vectors.addScaled(whole, horizons.area() ? time - onsets[s] : 1, masses.get(s));
        MassTransfer.addProducts(
            reached, 1, masses.get(s), sinceOnset(counts[s], time - onsets[s]));
      }
      for (int m = 0; m < slopes.length; m++) {
        double rest = jumps.change(v) * shares[v + 1][m];
        double early = horizons.area() ? rest * times[v] + moments[v + 1][m] : 0;
        slopes[m] = whole[m] * (rest + gains[v + 1][m]) - entered[m] * early - reached[m];
      }
      byHazard.accept(slopes, v);
    }
  }
}
