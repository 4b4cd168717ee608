package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.numeric.Interpolation;
import semicomp.numeric.Vectors;

/**
 * The stay in a state whose one hazard depends on the time of entering it (docs/methods.md, section
 * 3). A row enters only through its linear predictor, so all is worked out at the nodes of an
 * interpolation in that predictor, and costs nothing per row.
 */
final class Sojourn {
  /** Linear predictors beyond this act as infinite. */
  private static final int EXTREME = 100;

  /** The step by which a slope in the predictor is taken. */
  static final double STEP = 1e-4;

  final Hazard hazard;
  final Interpolation grid;

  /** The coefficient of the time of entering. */
  final double slope;

  private final Horizons horizons;
  private final boolean reset;
  private final int start;
  private final double[] times;
  private final double[] ratios;

  /**
   * By jump and node. On the study clock, the share that it moves. On the reset clock, all that
   * left before it, with a last row for after the last jump.
   */
  private final double[][] left;

  /** On the reset clock, if areas are wanted: the sum of what left times when. */
  private final double[][] moments;

  /** For rows whose predictors may move by the given margin either way. */
  Sojourn(
      FittedModel model,
      int number,
      int level,
      Rows rows,
      double margin,
      Horizons horizons,
      double tolerance) {
    StateModel.CountingProcess process = model.process(number);
    hazard = model.hazards().get(number);
    this.horizons = horizons;
    reset = process.clock() == Clock.RESET;
    double[] coefficients = hazard.fitted().coefficients();
    slope = process.timed() ? coefficients[coefficients.length - 1] : 0;
    grid = new Interpolation(covered(process, rows.predictors()[number], margin), tolerance / 100);
    ratios = Arrays.stream(grid.nodes()).map(Math::exp).toArray();
    start = hazard.start(level);
    double[] all = hazard.timesIn(level);
    times = Arrays.copyOf(all, Ties.countThrough(all, horizons.last()));
    left = new double[times.length + 1][ratios.length];
    moments = new double[reset && horizons.area() ? left.length : 0][ratios.length];
    double largest = Vectors.maxAbs(ratios);
    for (int v = 0; v < times.length; v++) {
      double[] row = left[reset ? v + 1 : v];
      MassTransfer.share(jump(v), ratios, largest, row, row.length);
      for (int m = 0; reset && m < row.length; m++) {
        double leaving = row[m] * (1 - left[v][m]);
        row[m] = left[v][m] + leaving;
        if (horizons.area()) {
          moments[v + 1][m] = moments[v][m] + leaving * times[v];
        }
      }
    }
  }

  private double jump(int v) {
    return hazard.fitted().moved()[start + v];
  }

  /** Values, at most 1 apart, all along the stretches that a predictor can fall in. */
  private double[] covered(StateModel.CountingProcess process, double[] predictors, double margin) {
    TreeMap<Integer, double[]> stretches = new TreeMap<>();
    for (double value : predictors) {
      double[] ends = stretches.computeIfAbsent((int) value, key -> new double[] {value, value});
      ends[0] = Math.min(ends[0], value);
      ends[1] = Math.max(ends[1], value);
    }
    double early = slope * horizons.from();
    double late = slope * Ties.justAfter(horizons.last());
    DoubleStream.Builder values = DoubleStream.builder();
    for (int k = 0; k < process.transitions().size(); k++) {
      double offset = hazard.offset(process, k);
      for (double[] ends : stretches.values()) {
        double low = bounded(ends[0] + offset + Math.min(early, late) - margin);
        double high = bounded(ends[1] + offset + Math.max(early, late) + margin);
        IntStream.rangeClosed(0, (int) (high - low)).forEach(unit -> values.add(low + unit));
        values.add(high);
      }
    }
    return values.build().toArray();
  }

  static double bounded(double predictor) {
    return Math.max(-EXTREME, Math.min(EXTREME, predictor));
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

  /** Adds the slopes in the log jumps of the values' sum, given masses by onset and node. */
  void addSlopes(double[] onsets, List<double[]> masses, double time, double[] byLogJump) {
    int count = Ties.countThrough(times, time);
    if (reset) {
      addResetSlopes(onsets, masses, time, byLogJump);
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
      byLogJump[start + v] += Double.isFinite(jump(v)) ? jump(v) * sum : 0;
    }
  }

  /** A jump acts on what is still there at the time, or on the time that is spent after it. */
  private void addResetSlopes(
      double[] onsets, List<double[]> masses, double time, double[] byLogJump) {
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
      byLogJump[start + v] += Double.isFinite(jump(v)) ? jump(v) * sum : 0;
    }
  }
}
