package semicomp.cohort;

import java.util.Arrays;

/** The rule that times which differ only by rounding error are one time. */
public final class Ties {
  /** Times that differ by less than this share of the larger are tied. */
  public static final double TOLERANCE = 1e-10;

  private Ties() {}

  /** The latest time that counts as no later than the given one. */
  public static double justAfter(double time) {
    return time * (1 + TOLERANCE);
  }

  /** The first of each run of tied times, ascending. */
  public static double[] distinct(double[] times) {
    double[] sorted = times.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (double time : sorted) {
      if (count == 0 || time > justAfter(sorted[count - 1])) {
        sorted[count++] = time;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  /** How many of the distinct ascending times are before the given one or tied with it. */
  public static int countThrough(double[] times, double time) {
    int found = Arrays.binarySearch(times, justAfter(time));
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** How many of the distinct ascending times are before the given one and not tied with it. */
  public static int countBefore(double[] times, double time) {
    int found = Arrays.binarySearch(times, time * (1 - TOLERANCE));
    return found >= 0 ? found : -found - 1;
  }
}
