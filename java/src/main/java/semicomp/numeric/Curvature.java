package semicomp.numeric;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Minus the Hessian of a function in its free parameters, from differences of the gradient.
 *
 * @param free the positions of those parameters among all
 */
public record Curvature(int size, int[] free, Matrices.Spectrum spectrum) {
  private static final double STEP = 1e-6;

  /** Forward differences err by about the step times the largest curvature. */
  private static final double AMPLE = 10 * STEP;

  /** By forward differences from a known gradient. */
  public static Curvature rough(
      SmoothFunction function, double[] point, double[] gradient, boolean[] held) {
    return of(
        held,
        a -> {
          double[] ahead = moved(function, point, a, STEP);
          return Double.isFinite(ahead[a])
              ? slope(gradient, ahead, STEP)
              : slope(moved(function, point, a, -STEP), gradient, STEP);
        });
  }

  /** By central differences, unless every direction bends so much that forward ones will do. */
  public static Curvature exact(SmoothFunction function, double[] point, boolean[] held) {
    double[] here = moved(function, point, 0, 0);
    double[][] ahead = new double[point.length][];
    Arrays.setAll(ahead, a -> held[a] ? here : moved(function, point, a, STEP));
    Curvature forward = of(held, a -> slope(here, ahead[a], STEP));
    return Vectors.any(
            forward.flat(AMPLE * Math.max(1000, Vectors.maxAbs(forward.spectrum.values()))))
        ? of(held, a -> slope(moved(function, point, a, -STEP), ahead[a], 2 * STEP))
        : forward;
  }

  private static double[] moved(SmoothFunction function, double[] point, int a, double by) {
    Cancellation.check();
    double[] trial = point.clone();
    trial[a] += by;
    double[] gradient = new double[point.length];
    return Double.isFinite(function.at(trial, gradient))
        ? gradient
        : Vectors.filled(point.length, Double.NaN);
  }

  private static double[] slope(double[] before, double[] after, double step) {
    double[] slope = new double[before.length];
    Arrays.setAll(slope, b -> (before[b] - after[b]) / step);
    return slope;
  }

  /** Where a difference leaves the domain, the function counts as flat. */
  private static Curvature of(boolean[] held, IntFunction<double[]> column) {
    int[] free = IntStream.range(0, held.length).filter(a -> !held[a]).toArray();
    double[][] matrix = new double[free.length][];
    Arrays.setAll(matrix, a -> Vectors.select(column.apply(free[a]), free));
    for (int a = 0; a < free.length; a++) {
      for (int b = 0; b <= a; b++) {
        double mean = (matrix[a][b] + matrix[b][a]) / 2;
        matrix[a][b] = Math.abs(mean) < 1e100 ? mean : 0;
      }
    }
    return new Curvature(held.length, free, Matrices.spectrum(matrix));
  }

  /**
   * Columns whose outer products add up to the inverse, with zero for held parameters. Eigenvalues
   * count by their size and as at least the floor, so that a step by the inverse always climbs.
   */
  public double[][] inverseRoot(double floor) {
    double[][] root = new double[free.length][size];
    for (int k = 0; k < free.length; k++) {
      double factor = 1 / Math.sqrt(Math.max(floor, Math.abs(spectrum.values()[k])));
      for (int a = 0; a < free.length; a++) {
        root[k][free[a]] = factor * spectrum.vectors()[k][a];
      }
    }
    return root;
  }

  /** That inverse. */
  public double[][] inverse(double floor) {
    return Matrices.outerSum(inverseRoot(floor), size);
  }

  /** The parameters that move most along the directions whose curvature is under the floor. */
  public boolean[] flat(double floor) {
    boolean[] flat = new boolean[size];
    for (int k = 0; k < free.length; k++) {
      double[] direction = spectrum.vectors()[k];
      for (int a = 0; a < free.length && spectrum.values()[k] < floor; a++) {
        flat[free[a]] |= Math.abs(direction[a]) > Vectors.maxAbs(direction) / 4;
      }
    }
    return flat;
  }
}
