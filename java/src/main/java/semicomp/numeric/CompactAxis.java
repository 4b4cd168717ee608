package semicomp.numeric;

import java.util.Arrays;

/**
 * A coordinate that starts at the lowest of some points and shortens the long empty stretches
 * between them. Kernels do not reach across those, so an outlier changes no sum and needs no grid.
 */
public final class CompactAxis {
  /** The stretches are sought only if the range is this many times the length that they keep. */
  private static final int ROOMY = 1000;

  /** Where each kept stretch starts and ends, and its start in the new coordinate. */
  private final double[] from;

  private final double[] to;
  private final double[] position;

  /** Keeps everything within the given distance of a point; the points must be finite. */
  public CompactAxis(double[] points, double distance) {
    double lowest = points[0];
    double highest = points[0];
    for (double point : points) {
      lowest = point < lowest ? point : lowest;
      highest = point > highest ? point : highest;
    }
    boolean compact = highest - lowest < 2 * distance * Math.min(ROOMY, points.length);
    double[] sorted =
        compact ? new double[] {lowest, highest} : Arrays.stream(points).sorted().toArray();
    double[] starts = new double[sorted.length];
    double[] ends = new double[sorted.length];
    int count = 0;
    for (double point : sorted) {
      if (count == 0 || (!compact && point - distance > ends[count - 1])) {
        starts[count++] = point - distance;
      }
      ends[count - 1] = point + distance;
    }
    from = Arrays.copyOf(starts, count);
    to = Arrays.copyOf(ends, count);
    position = new double[count + 1];
    for (int k = 0; k < count; k++) {
      position[k + 1] = position[k] + (to[k] - from[k]);
    }
  }

  /** The length of the new coordinate. */
  public double length() {
    return position[from.length];
  }

  /** The new coordinate of any value, which is constant across a stretch that was cut. */
  public double map(double value) {
    int k = 0;
    if (from.length > 1) {
      int found = Arrays.binarySearch(from, value);
      k = found >= 0 ? found : Math.max(0, -found - 2);
    }
    return position[k] + (value < from[k] ? 0 : (value > to[k] ? to[k] : value) - from[k]);
  }
}
