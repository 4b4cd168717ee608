package semicomp.numeric;

import org.apache.commons.math3.special.Erf;

/**
 * The middle step of the fast Gauss transform. Between two Gaussian footprints it gives, at a
 * target t, the sum over sources s of their mass times a derivative of Phi((s - t) / bandwidth).
 */
public final class GaussKernel {
  private static final int BLOCK = 6;

  private final boolean cumulative;
  private final int reach;

  /** By the source's cell less the target's, plus the reach. */
  private final double[] taps;

  /**
   * A kernel on a given grid.
   *
   * @param bandwidth in cells, and at least {@link #leastBandwidth}
   * @param spread the footprints' standard deviation in cells
   * @param order 0 for Phi, 1 for the normal density, 2 and 3 for its derivatives
   */
  public GaussKernel(double bandwidth, double spread, int order) {
    double rest = Math.sqrt(bandwidth * bandwidth - 2 * spread * spread);
    cumulative = order == 0;
    // The tails that are cut off then weigh as little as the trapezoidal rule's error.
    reach = (int) Math.ceil(5.04 * spread * rest);
    taps = new double[2 * reach + 1];
    for (int k = 0; k < taps.length; k++) {
      double u = (k - reach) / rest;
      double density =
          Math.pow(bandwidth / rest, order) * Math.exp(-u * u / 2) / Math.sqrt(2 * Math.PI);
      taps[k] =
          switch (order) {
            // Phi less a unit step, which a running sum supplies.
            case 0 -> (u > 0 ? -0.5 : 0.5) * Erf.erfc(Math.abs(u) / Math.sqrt(2));
            case 1 -> density;
            case 2 -> -u * density;
            default -> (u * u - 1) * density;
          };
    }
  }

  /** The fewest cells per bandwidth that keep the accuracy of footprints with this spread. */
  public static double leastBandwidth(double spread) {
    return 1.736 * spread;
  }

  /** The convolution of a grid with so many cells. */
  public double[] apply(double[] mass, int cells, Scratch scratch) {
    int length = cells + taps.length + BLOCK;
    double[] padded = scratch.zeros(length);
    System.arraycopy(mass, 0, padded, reach, cells);
    double[] field = scratch.zeros(cells + BLOCK);
    int occupied = 0;
    for (int start = 0; start < cells; start += BLOCK) {
      while (occupied < length && (occupied < start || padded[occupied] == 0)) {
        occupied++;
      }
      if (occupied < start + taps.length + BLOCK) {
        convolveBlock(padded, start, field);
      }
    }
    double above = 0;
    for (int cell = cells - 1; cumulative && cell >= 0; cell--) {
      field[cell] += above;
      above += mass[cell];
    }
    return field;
  }

  /** Six cells at once, so that each number loaded serves six products. */
  private void convolveBlock(double[] padded, int start, double[] field) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double m0 = padded[start];
    double m1 = padded[start + 1];
    double m2 = padded[start + 2];
    double m3 = padded[start + 3];
    double m4 = padded[start + 4];
    for (int k = 0; k < taps.length; k++) {
      double tap = taps[k];
      double m5 = padded[start + k + 5];
      s0 += tap * m0;
      s1 += tap * m1;
      s2 += tap * m2;
      s3 += tap * m3;
      s4 += tap * m4;
      s5 += tap * m5;
      m0 = m1;
      m1 = m2;
      m2 = m3;
      m3 = m4;
      m4 = m5;
    }
    field[start] = s0;
    field[start + 1] = s1;
    field[start + 2] = s2;
    field[start + 3] = s3;
    field[start + 4] = s4;
    field[start + 5] = s5;
  }
}
