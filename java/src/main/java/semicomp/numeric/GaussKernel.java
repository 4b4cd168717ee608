package semicomp.numeric;

import org.apache.commons.math3.special.Erf;

/**
 * The middle step of the fast Gauss transform. Between two {@link GaussWindow}s it gives, at a
 * target t, the sum over sources s of their mass times a derivative of Phi((s - t) / bandwidth).
 */
public final class GaussKernel {
  /** The fewest cells per bandwidth that keep the transform's accuracy. */
  public static final double CELLS_PER_BANDWIDTH = 1 / 0.38;

  private final boolean cumulative;
  private final int reach;

  /** By the target's cell less the source's, plus the reach. */
  private final double[] taps;

  /**
   * A kernel on a given grid.
   *
   * @param bandwidth in cells, and at least {@link #CELLS_PER_BANDWIDTH}
   * @param order 0 for Phi, 1 for the normal density, 2 and 3 for its derivatives
   */
  public GaussKernel(double bandwidth, int order) {
    double rest = Math.sqrt(bandwidth * bandwidth - 2 * GaussWindow.SPREAD * GaussWindow.SPREAD);
    cumulative = order == 0;
    reach = (int) Math.ceil(7.9 * rest);
    taps = new double[2 * reach + 1];
    for (int k = 0; k < taps.length; k++) {
      double u = (reach - k) / rest;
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

  /** The convolved grid. */
  public double[] apply(double[] mass) {
    double[] field = new double[mass.length];
    for (int cell = 0; cell < mass.length; cell++) {
      double value = mass[cell];
      if (value != 0) {
        int origin = cell - reach;
        int end = Math.min(taps.length, mass.length - origin);
        for (int k = Math.max(0, -origin); k < end; k++) {
          field[origin + k] += value * taps[k];
        }
      }
    }
    double above = 0;
    for (int cell = mass.length - 1; cumulative && cell >= 0; cell--) {
      field[cell] += above;
      above += mass[cell];
    }
    return field;
  }
}
