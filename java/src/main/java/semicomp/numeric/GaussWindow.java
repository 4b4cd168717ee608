package semicomp.numeric;

import java.util.Arrays;

/**
 * A point's Gaussian footprint on a grid of unit cells: the first and last step of a fast Gauss
 * transform. A Gaussian is the convolution of three narrower ones, so a kernel sum is made by
 * spreading the sources on the grid, convolving the grid with a {@link GaussKernel}, and reading it
 * at the targets. The sums over cells are trapezoidal rules, exact here to about 1e-9.
 */
public final class GaussWindow {
  /** A position must lie at least this far inside the grid. */
  public static final int MARGIN = 9;

  /** The footprint's standard deviation in cells. */
  static final double SPREAD = 1.25;

  private static final int WIDTH = 16;
  private static final int LEFT = WIDTH / 2 - 1;
  private static final double[] SHAPE = new double[WIDTH];

  static {
    for (int k = 0; k < WIDTH; k++) {
      SHAPE[k] = Math.exp(-(k - LEFT) * (k - LEFT) / (2 * SPREAD * SPREAD));
    }
  }

  private final double[] weights = new double[WIDTH];
  private double scale;
  private int first;

  /** Centres the footprint on a position, with one exponential. */
  public GaussWindow moveTo(double position) {
    int cell = (int) position;
    double ratio = Math.exp((position - cell) * (1 / (SPREAD * SPREAD)));
    double square = ratio * ratio;
    double even = 1;
    double odd = ratio;
    double evenSum = 0;
    double oddSum = 0;
    for (int k = 0; k < WIDTH; k += 2) {
      weights[k] = SHAPE[k] * even;
      weights[k + 1] = SHAPE[k + 1] * odd;
      evenSum += weights[k];
      oddSum += weights[k + 1];
      even *= square;
      odd *= square;
    }
    scale = 1 / (evenSum + oddSum);
    first = cell - LEFT;
    return this;
  }

  /** Adds a mass to the grid. */
  public void spread(double[] grid, double mass) {
    double factor = mass * scale;
    for (int k = 0; k < WIDTH; k++) {
      grid[first + k] += factor * weights[k];
    }
  }

  /** The grid's average under the footprint. */
  public double read(double[] grid) {
    int at = first;
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int k = 0; k < WIDTH; k += 4) {
      s0 += weights[k] * grid[at + k];
      s1 += weights[k + 1] * grid[at + k + 1];
      s2 += weights[k + 2] * grid[at + k + 2];
      s3 += weights[k + 3] * grid[at + k + 3];
    }
    return scale * ((s0 + s1) + (s2 + s3));
  }

  /** The same for many grids at once, where {@code cells[c][g]} is cell c of grid g. */
  public void readAll(double[][] cells, double[] averages, int count) {
    Arrays.fill(averages, 0, count, 0);
    for (int k = 0; k < WIDTH; k += 4) {
      double[] a = cells[first + k];
      double[] b = cells[first + k + 1];
      double[] c = cells[first + k + 2];
      double[] d = cells[first + k + 3];
      double wa = scale * weights[k];
      double wb = scale * weights[k + 1];
      double wc = scale * weights[k + 2];
      double wd = scale * weights[k + 3];
      for (int g = 0; g < count; g++) {
        averages[g] += wa * a[g] + wb * b[g] + wc * c[g] + wd * d[g];
      }
    }
  }
}
