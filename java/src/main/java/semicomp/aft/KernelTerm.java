package semicomp.aft;

import java.util.Arrays;
import semicomp.numeric.Axis;
import semicomp.numeric.Cancellation;
import semicomp.numeric.GaussKernel;
import semicomp.numeric.GaussWindow;
import semicomp.numeric.Vectors;

/**
 * The weighted sum, over events, of the log of a kernel sum over residuals: each of the two terms
 * of Kats and Gorfine's equations 11 and 12. Its value, gradient and Hessian cost O(n p^2).
 */
final class KernelTerm {
  /** By order of the derivative of Phi. The grid follows the bandwidth, so these never change. */
  private static final GaussKernel[] KERNELS = new GaussKernel[4];

  /** Bandwidths beyond which a kernel is flat to rounding error. */
  private static final double REACH = 10;

  static {
    Arrays.setAll(KERNELS, order -> new GaussKernel(GaussKernel.CELLS_PER_BANDWIDTH, order));
  }

  private final Transition transition;
  private final int order;
  private final double bandwidth;
  private final int width;
  private final GaussWindow window = new GaussWindow();
  private final double[] row;
  private final double[] slope;
  private final double[] bend;

  /** A workspace for the density (order 1) or the distribution function (order 0). */
  KernelTerm(Transition transition, int order, double bandwidth) {
    this.transition = transition;
    this.order = order;
    this.bandwidth = bandwidth;
    width = transition.columns().length;
    row = new double[width];
    slope = new double[width];
    bend = new double[width];
  }

  /**
   * Adds {@code sign} times the term, and its derivatives if the result has room for them.
   *
   * @param masses each residual's weight in the kernel sums; negative for an entry
   * @param weights each member's weight as an event
   */
  void addTo(Local result, double sign, double[] residuals, double[] masses, double[] weights) {
    Cancellation.check();
    boolean derivatives = result.gradient.length > 0;
    Axis axis = new Axis(residuals, REACH * bandwidth);
    double density = GaussKernel.CELLS_PER_BANDWIDTH / bandwidth;
    int cells = (int) (axis.length() * density) + 1;
    double[][] grids = new double[derivatives ? width + 1 : 1][cells];
    double total = 0;
    for (int j = 0; j < masses.length; j++) {
      if (masses[j] != 0) {
        window.moveTo(axis.map(residuals[j]) * density).spread(grids[0], masses[j]);
        total += Math.abs(masses[j]);
        int member = j < weights.length ? j : j - weights.length;
        for (int a = 1; a < grids.length; a++) {
          window.spread(grids[a], masses[j] * transition.columns()[a - 1][member]);
        }
      }
    }
    double[] sums = KERNELS[order].apply(grids[0]);
    double[][] firsts = convolve(grids, derivatives, order + 1);
    double[][] seconds = convolve(grids, derivatives, order + 2);
    double[] pull = new double[cells];
    for (int i : transition.events()) {
      if (weights[i] > 0) {
        // Under this floor, which only a lone and instant stay can reach, rounding is all there is.
        double sum =
            Math.max(window.moveTo(axis.map(residuals[i]) * density).read(sums), 1e-15 * total);
        result.value += sign * weights[i] * Math.log(sum);
        if (derivatives) {
          addEvent(result, sign * weights[i], i, sum, firsts, seconds);
          window.spread(pull, weights[i] / sum);
        }
      }
    }
    if (derivatives) {
      // Summing over events first turns the sources' outer products into one more transform.
      double[] pulled = KERNELS[order + 2].apply(pull);
      double factor = (order == 1 ? sign : -sign) / (bandwidth * bandwidth);
      for (int j = 0; j < masses.length; j++) {
        if (masses[j] != 0) {
          double share =
              factor * masses[j] * window.moveTo(axis.map(residuals[j]) * density).read(pulled);
          load(j < weights.length ? j : j - weights.length);
          for (int a = 0; a < width; a++) {
            double[] line = result.information[a];
            double scaled = share * row[a];
            for (int b = 0; b <= a; b++) {
              line[b] -= scaled * row[b];
            }
          }
        }
      }
    }
  }

  private static double[][] convolve(double[][] grids, boolean wanted, int order) {
    double[][] fields = new double[wanted ? grids.length : 0][];
    for (int a = 0; a < fields.length; a++) {
      fields[a] = KERNELS[order].apply(grids[a]);
    }
    return fields;
  }

  private void load(int member) {
    for (int a = 0; a < width; a++) {
      row[a] = transition.columns()[a][member];
    }
  }

  /** Adds the parts of the derivatives that belong to the event under the window. */
  private void addEvent(
      Local result, double weight, int event, double sum, double[][] firsts, double[][] seconds) {
    load(event);
    double first = window.read(firsts[0]);
    double second = window.read(seconds[0]);
    double inverse = 1 / (sum * bandwidth);
    for (int a = 0; a < width; a++) {
      slope[a] = (row[a] * first - window.read(firsts[a + 1])) * inverse;
      bend[a] = (window.read(seconds[a + 1]) - row[a] * second / 2) * inverse / bandwidth;
    }
    Vectors.addScaled(result.gradient, weight, slope);
    for (int a = 0; a < width; a++) {
      double[] line = result.information[a];
      for (int b = 0; b <= a; b++) {
        line[b] += weight * (slope[a] * slope[b] + row[a] * bend[b] + bend[a] * row[b]);
      }
    }
  }

  /** A value, its gradient, and the lower triangle of minus its Hessian. */
  static final class Local {
    double value;
    final double[] gradient;
    final double[][] information;

    /** With room for this many coefficients; 0 asks for the value alone. */
    Local(int size) {
      gradient = new double[size];
      information = new double[size][size];
    }
  }
}
