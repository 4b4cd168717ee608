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
  public static final double SPREAD = 1.25;

  private static final int WIDTH = 16;
  private static final int LEFT = WIDTH / 2 - 1;
  private static final double[] SHAPE = new double[WIDTH];

  static {
    for (int k = 0; k < WIDTH; k++) {
      SHAPE[k] = Math.exp(-Math.pow((k - LEFT - 0.5) / SPREAD, 2) / 2);
    }
  }

  private final double[] weights = new double[WIDTH];
  private double scale;
  private int first;

  /** Centres the footprint on a position. Its weights are a fixed shape times powers of a ratio. */
  public GaussWindow moveTo(double position) {
    int cell = (int) position;
    // The ratio is exp(x), by a Pade approximant that is right to 2e-12 over half a cell.
    double x = (position - cell - 0.5) * (1 / (SPREAD * SPREAD));
    double xx = x * x;
    double even = 1680 + xx * (180 + xx);
    double odd = x * (840 + 20 * xx);
    double ratio = (even + odd) / (even - odd);
    double square = ratio * ratio;
    double cube = square * ratio;
    double fourth = square * square;
    double power = 1;
    double sum = 0;
    for (int k = 0; k < WIDTH; k += 4) {
      double a = SHAPE[k] * power;
      double b = SHAPE[k + 1] * ratio * power;
      double c = SHAPE[k + 2] * square * power;
      double d = SHAPE[k + 3] * cube * power;
      weights[k] = a;
      weights[k + 1] = b;
      weights[k + 2] = c;
      weights[k + 3] = d;
      sum += (a + b) + (c + d);
      power *= fourth;
    }
    scale = 1 / sum;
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
    return read(grid, 0);
  }

  /** The same, with the footprint shifted by whole cells. */
  public double read(double[] grid, int shift) {
    int at = first + shift;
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
