package semicomp.numeric;

import java.util.Arrays;

/**
 * Loops over plain arrays and ranges of them, which EJML lacks. Each is simple enough for the JIT
 * to unroll or vectorise.
 */
public final class Vectors {
  private static final int MOST_CATEGORIES = 12;

  private Vectors() {}

  /** The inner product. */
  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  /** The inner product over [from, to), in four chains because the JIT may not reorder a sum. */
  public static double dot(double[] a, double[] b, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Adds {@code factor * x} to {@code target}. */
  public static void addScaled(double[] target, double factor, double[] x) {
    addScaled(target, factor, x, 0, target.length);
  }

  /** Adds {@code factor * x} to {@code target} over [from, to). */
  public static void addScaled(double[] target, double factor, double[] x, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] += factor * x[i];
    }
  }

  /** Adds each value to the total at its place. */
  public static void addAt(double[] totals, int[] places, double[] values) {
    for (int i = 0; i < places.length; i++) {
      totals[places[i]] += values[i];
    }
  }

  /** Writes the elementwise product over [from, to). */
  public static void multiply(double[] a, double[] b, double[] product, int from, int to) {
    for (int i = from; i < to; i++) {
      product[i] = a[i] * b[i];
    }
  }

  /** Multiplies in place. */
  public static void scale(double[] target, double factor) {
    for (int i = 0; i < target.length; i++) {
      target[i] *= factor;
    }
  }

  /** Writes the sum of the columns, each times its coefficient. */
  public static void combine(double[][] columns, double[] coefficients, double[] sum) {
    Arrays.fill(sum, 0);
    for (int a = 0; a < columns.length; a++) {
      addScaled(sum, coefficients[a], columns[a]);
    }
  }

  /** The sum of the elements. */
  public static double sum(double[] x) {
    return sum(x, x.length);
  }

  /** The sum of the first elements. */
  public static double sum(double[] x, int count) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      s0 += x[i];
      s1 += x[i + 1];
      s2 += x[i + 2];
      s3 += x[i + 3];
    }
    for (; i < count; i++) {
      s0 += x[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The Euclidean distance. */
  public static double distance(double[] a, double[] b) {
    double squares = 0;
    for (int i = 0; i < a.length; i++) {
      squares += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(squares);
  }

  /** The largest element, or 0 if that is more. */
  public static int largest(int[] x) {
    int largest = 0;
    for (int value : x) {
      largest = Math.max(largest, value);
    }
    return largest;
  }

  /** The largest absolute value, NaN if any element is NaN. */
  public static double maxAbs(double[] x) {
    double largest = 0;
    for (double value : x) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Whether a few values recur, as in an indicator or any other contrast of a factor. */
  public static boolean isCategorical(double[] column) {
    int most = Math.max(2, Math.min(MOST_CATEGORIES, column.length / 4));
    return Arrays.stream(column).distinct().limit(most + 1L).count() <= most;
  }

  /** Whether any flag is set. */
  public static boolean any(boolean[] flags) {
    return !Arrays.equals(flags, new boolean[flags.length]);
  }

  /** A new array holding one value. */
  public static double[] filled(int length, double value) {
    double[] x = new double[length];
    Arrays.fill(x, value);
    return x;
  }

  /** The positions that hold a value. */
  public static int[] positions(int[] x, int value) {
    int[] positions = new int[x.length];
    int count = 0;
    for (int i = 0; i < x.length; i++) {
      positions[count] = i;
      count += x[i] == value ? 1 : 0;
    }
    return Arrays.copyOf(positions, count);
  }

  /** The elements at the given positions. */
  public static double[] select(double[] x, int[] positions) {
    double[] selected = new double[positions.length];
    for (int i = 0; i < positions.length; i++) {
      selected[i] = x[positions[i]];
    }
    return selected;
  }

  /** The same for integers. */
  public static int[] select(int[] x, int[] positions) {
    int[] selected = new int[positions.length];
    for (int i = 0; i < positions.length; i++) {
      selected[i] = x[positions[i]];
    }
    return selected;
  }

  /** The given rows of every column. */
  public static double[][] select(double[][] columns, int[] rows) {
    double[][] selected = new double[columns.length][];
    Arrays.setAll(selected, a -> select(columns[a], rows));
    return selected;
  }

  /** The same for ascending rows, without a copy if they are all. */
  public static double[][] subset(double[][] columns, int[] rows) {
    return columns.length > 0 && columns[0].length == rows.length ? columns : select(columns, rows);
  }

  /** The parts end to end. */
  public static double[] join(double[]... parts) {
    int length = 0;
    for (double[] part : parts) {
      length = Math.addExact(length, part.length);
    }
    double[] joined = new double[length];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, joined, at, part.length);
      at += part.length;
    }
    return joined;
  }

  /** A ratio in which an empty whole gives zero. */
  public static double ratio(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
  }
}
