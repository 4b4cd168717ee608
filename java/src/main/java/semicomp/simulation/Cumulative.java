package semicomp.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.cohort.Ties;

/** A cumulative hazard that can be inverted. Nothing is added after its last time. */
public final class Cumulative {
  private final double[] times;
  private final double[] gains;
  private final boolean smooth;

  /** Before each time and after the last, the sum of the finite gains. */
  private final double[] sums;

  /** The times of the infinite ones. */
  private final double[] certain;

  private Cumulative(double[] times, double[] gains, boolean smooth) {
    this.times = times;
    this.gains = gains;
    this.smooth = smooth;
    sums = new double[times.length + 1];
    for (int j = 0; j < times.length; j++) {
      sums[j + 1] = sums[j] + (Double.isFinite(gains[j]) ? gains[j] : 0);
    }
    certain =
        IntStream.range(0, times.length)
            .filter(j -> !Double.isFinite(gains[j]))
            .mapToDouble(j -> times[j])
            .toArray();
  }

  /** One that jumps at some times. */
  public static Cumulative steps(double[] times, double[] jumps) {
    return new Cumulative(times, jumps, false);
  }

  /** One that gains evenly from 0 to the first end, and from each end to the next. */
  public static Cumulative linear(double[] ends, double[] gains) {
    return new Cumulative(ends, gains, true);
  }

  private static int passed(double[] times, double time, boolean inclusive) {
    return inclusive ? Ties.countBefore(times, time) : Ties.countThrough(times, time);
  }

  /** Its finite part at a time; if inclusive, a jump at that very time is still to come. */
  double at(double time, boolean inclusive) {
    int j = passed(times, time, inclusive);
    double start = j == 0 ? 0 : times[j - 1];
    return smooth && j < times.length
        ? sums[j] + (sums[j + 1] - sums[j]) * (time - start) / (times[j] - start)
        : sums[j];
  }

  /** The first jump from a time on, or 0. */
  double next(double time, boolean inclusive) {
    int j = passed(times, time, inclusive);
    return j < times.length ? gains[j] : 0;
  }

  /** When it has gained so much since a time; infinity if it never does. */
  double reach(double from, boolean inclusive, double more) {
    double target = at(from, inclusive) + more;
    int found = Arrays.binarySearch(sums, target);
    int j = Math.max(passed(times, from, inclusive), (found >= 0 ? found : -found - 1) - 1);
    double time = j < times.length ? times[j] : Double.POSITIVE_INFINITY;
    if (smooth && j < times.length && sums[j + 1] > sums[j]) {
      time -=
          (time - (j == 0 ? 0 : times[j - 1])) * (sums[j + 1] - target) / (sums[j + 1] - sums[j]);
    }
    int k = passed(certain, from, inclusive);
    return Math.max(from, k < certain.length ? Math.min(time, certain[k]) : time);
  }
}
