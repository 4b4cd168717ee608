package semicomp.aft;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Cancellation;
import semicomp.numeric.CompactAxis;
import semicomp.numeric.GaussCells;
import semicomp.numeric.GaussKernel;
import semicomp.numeric.Scratch;
import semicomp.numeric.Vectors;

/**
 * The weighted sum, over events, of the log of a kernel sum over residuals: each of the two terms
 * of Kats and Gorfine's equations 11 and 12. Its value, gradient and Hessian cost O(n p^2).
 */
final class KernelTerm {
  /** By order of the derivative of Phi. The grid follows the bandwidth, so these never change. */
  private static final GaussKernel[] KERNELS = new GaussKernel[4];

  private static final double CELLS = GaussKernel.leastBandwidth(GaussCells.SPREAD);

  /** Bandwidths beyond which a kernel is flat to 1e-10. */
  private static final double REACH = 7;

  static {
    Arrays.setAll(KERNELS, order -> new GaussKernel(CELLS, GaussCells.SPREAD, order));
  }

  private final LogTimeSample transition;
  private final int order;
  private final double bandwidth;
  private final int width;

  /** The residuals that can have a mass. A test of each would be mispredicted half of the time. */
  private final int[] sources;

  private final double[] row;
  private final double[] slope;
  private final double[] bend;
  private final Scratch scratch = new Scratch();
  private GaussCells window = new GaussCells(0, scratch);

  /** A workspace for the density (order 1) or the distribution function (order 0). */
  KernelTerm(LogTimeSample transition, int order, double bandwidth) {
    this.transition = transition;
    this.order = order;
    this.bandwidth = bandwidth;
    width = transition.columns().length;
    sources =
        order == 1
            ? transition.events()
            : IntStream.range(0, transition.logTimes().length).toArray();
    row = new double[width];
    slope = new double[width];
    bend = new double[width];
  }

  /**
   * Adds {@code sign} times the term, and as many derivatives as the result asks for.
   *
   * @param masses each residual's weight in the kernel sums; negative for an entry
   * @param weights each member's weight as an event
   */
  void addTo(Local result, double sign, double[] residuals, double[] masses, double[] weights) {
    Cancellation.check();
    CompactAxis axis = new CompactAxis(residuals, REACH * bandwidth);
    double density = CELLS / bandwidth;
    double[] positions = new double[masses.length];
    scratch.release();
    window = new GaussCells((int) (axis.length() * density) + 1, scratch);
    double[][] grids = new double[result.depth == 2 ? width + 1 : 1][];
    Arrays.setAll(grids, a -> window.moments());
    double total = 0;
    for (int j : sources) {
      if (masses[j] != 0) {
        positions[j] = axis.map(residuals[j]) * density;
        window.moveTo(positions[j]).spread(grids[0], masses[j]);
        total += Math.abs(masses[j]);
        for (int a = 1; a < grids.length; a++) {
          window.spread(grids[a], masses[j] * transition.columns()[a - 1][member(j)]);
        }
      }
    }
    Arrays.setAll(grids, a -> window.grid(grids[a]));
    double[] sums = field(grids[0], order);
    double[][] firsts = convolve(grids, result.depth >= 1, order + 1);
    double[][] seconds = convolve(grids, result.depth == 2, order + 2);
    double[] pull = window.moments();
    double[] slopes = new double[result.depth >= 1 ? weights.length : 0];
    for (int i : transition.events()) {
      if (masses[i] > 0) {
        // Under this floor, which only a lone and instant stay can reach, rounding is all there is.
        double sum = Math.max(window.moveTo(positions[i]).read(sums), 1e-15 * total);
        result.value += sign * weights[i] * Math.log(sum);
        if (result.depth >= 1) {
          window.spread(pull, weights[i] / sum);
          slopes[i] = weights[i] / sum * window.read(firsts[0]);
        }
        if (result.depth == 2) {
          addEvent(result.information, sign * weights[i], i, sum, firsts, seconds);
        }
      }
    }
    if (result.depth >= 1) {
      addSources(result, sign, positions, masses, window.grid(pull), slopes);
    }
  }

  /**
   * Summing over the events first turns each source's part of the derivatives into one transform.
   */
  private void addSources(
      Local result,
      double sign,
      double[] positions,
      double[] masses,
      double[] pull,
      double[] slopes) {
    // Read from the sources' side, a kernel of even order changes sign.
    double parity = order == 1 ? 1 : -1;
    double[] first = field(pull, order + 1);
    double[] second = result.depth == 2 ? field(pull, order + 2) : first;
    double[] bends = new double[result.depth == 2 ? slopes.length : 0];
    for (int j : sources) {
      if (masses[j] != 0) {
        slopes[member(j)] += parity * masses[j] * window.moveTo(positions[j]).read(first);
        if (result.depth == 2) {
          bends[member(j)] += parity * masses[j] * window.read(second);
        }
      }
    }
    double[][] columns = transition.columns();
    double[] product = new double[bends.length];
    for (int a = 0; a < width; a++) {
      result.gradient[a] += sign / bandwidth * Vectors.dot(slopes, columns[a]);
      Vectors.multiply(bends, columns[a], product, 0, product.length);
      for (int b = 0; b <= a; b++) {
        result.information[a][b] -=
            sign / (bandwidth * bandwidth) * Vectors.dot(product, columns[b]);
      }
    }
  }

  private int member(int residual) {
    return residual < transition.size() ? residual : residual - transition.size();
  }

  private double[] field(double[] grid, int derivative) {
    return window.polynomials(grid, KERNELS[derivative]);
  }

  private double[][] convolve(double[][] grids, boolean wanted, int derivative) {
    double[][] fields = new double[wanted ? grids.length : 0][];
    for (int a = 0; a < fields.length; a++) {
      fields[a] = field(grids[a], derivative);
    }
    return fields;
  }

  /** Adds the part of the information that belongs to the event under the window. */
  private void addEvent(
      double[][] information,
      double weight,
      int event,
      double sum,
      double[][] firsts,
      double[][] seconds) {
    double first = window.read(firsts[0]);
    double second = window.read(seconds[0]);
    double inverse = 1 / (sum * bandwidth);
    for (int a = 0; a < width; a++) {
      row[a] = transition.columns()[a][event];
      slope[a] = (row[a] * first - window.read(firsts[a + 1])) * inverse;
      bend[a] = (window.read(seconds[a + 1]) - row[a] * second / 2) * inverse / bandwidth;
      double[] line = information[a];
      for (int b = 0; b <= a; b++) {
        line[b] += weight * (slope[a] * slope[b] + row[a] * bend[b] + bend[a] * row[b]);
      }
    }
  }

  /** A value, its gradient, and the lower triangle of minus its Hessian. */
  static final class Local {
    /** How many of the two derivatives are wanted. */
    final int depth;

    final double[] gradient;
    final double[][] information;
    double value;

    Local(int size, int depth) {
      this.depth = depth;
      gradient = new double[size];
      information = new double[size][size];
    }
  }
}
