package semicomp.numeric;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The centre and scale of each covariate. A column that is constant up to rounding becomes zero.
 */
public record Scaling(double[] centre, double[] scale) {
  private static final int SAMPLE = 255;
  private static final double ROUNDING = 1e-13;

  /** By medians, so that an outlier does not squeeze the other values together. */
  public static Scaling robust(double[][] columns) {
    double[] centre = new double[columns.length];
    double[] scale = new double[columns.length];
    for (int a = 0; a < columns.length; a++) {
      double[] column = columns[a];
      int count = Math.min(column.length, SAMPLE);
      double[] sample = new double[count];
      Arrays.setAll(sample, i -> column[(int) ((long) i * column.length / count)]);
      Arrays.sort(sample);
      double middle = count == 0 ? 0 : sample[count / 2];
      double noise = ROUNDING * Math.abs(middle);
      Arrays.setAll(sample, i -> Math.abs(sample[i] - middle));
      Arrays.sort(sample);
      int equal = 0;
      while (equal < count && sample[equal] <= noise) {
        equal++;
      }
      centre[a] = middle;
      scale[a] = equal < count ? sample[(equal + count) / 2] : farthest(column, middle);
    }
    return new Scaling(centre, scale);
  }

  /** By weighted mean and sample standard deviation. */
  public static Scaling standard(double[][] columns, double[] weights) {
    double total = Vectors.sum(weights);
    double[] centre = new double[columns.length];
    double[] scale = new double[columns.length];
    for (int a = 0; a < columns.length; a++) {
      centre[a] = Vectors.dot(columns[a], weights) / total;
      double squares = 0;
      for (int i = 0; i < weights.length; i++) {
        double deviation = columns[a][i] - centre[a];
        squares += weights[i] * deviation * deviation;
      }
      boolean constant =
          weights.length == 0 || Double.isInfinite(farthest(columns[a], columns[a][0]));
      scale[a] =
          constant
              ? Double.POSITIVE_INFINITY
              : Math.sqrt(squares / total * weights.length / (weights.length - 1));
    }
    return new Scaling(centre, scale);
  }

  /** The largest distance from a value, or infinity if that is mere rounding. */
  private static double farthest(double[] column, double from) {
    double farthest = 0;
    for (double value : column) {
      farthest = Math.max(farthest, Math.abs(value - from));
    }
    return farthest > ROUNDING * Math.abs(from) ? farthest : Double.POSITIVE_INFINITY;
  }

  /** New columns, centred and scaled. */
  public double[][] apply(double[][] columns) {
    double[][] scaled = new double[columns.length][];
    for (int a = 0; a < columns.length; a++) {
      double[] column = columns[a];
      double[] out = new double[column.length];
      double shift = centre[a];
      double factor = 1 / scale[a];
      for (int i = 0; i < column.length; i++) {
        out[i] = (column[i] - shift) * factor;
      }
      scaled[a] = out;
    }
    return scaled;
  }

  /** Coefficients of the scaled columns, as coefficients of the user's. */
  public double[] toUser(double[] coefficients) {
    return IntStream.range(0, scale.length).mapToDouble(a -> coefficients[a] / scale[a]).toArray();
  }

  /** Coefficients of the user's columns, as coefficients of the scaled ones. */
  public double[] fromUser(double[] coefficients) {
    return IntStream.range(0, scale.length)
        .mapToDouble(a -> Double.isFinite(scale[a]) ? coefficients[a] * scale[a] : 0)
        .toArray();
  }
}
