package semicomp.numeric;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Solves estimating equations by Broyden's method. Parameters should be on scales of about one. */
public final class Broyden {
  private static final double LONGEST_STEP = 1;
  private static final double DIFFERENCE = 1e-5;
  private static final int MOST_STEPS = 40;

  private Broyden() {}

  /**
   * Where a search ended.
   *
   * @param inverse an approximation to that of minus the Jacobian there
   */
  public record Root(double[] point, Status status, double[][] inverse) {}

  /** The inverse of minus the Jacobian, from forward differences; empty if it has none. */
  public static Optional<double[][]> inverseJacobian(
      UnaryOperator<double[]> equations, double[] point) {
    double[] here = equations.apply(point);
    double[][] jacobian = new double[point.length][point.length];
    for (int b = 0; b < point.length; b++) {
      double[] moved = point.clone();
      moved[b] += DIFFERENCE;
      double[] there = equations.apply(moved);
      for (int a = 0; a < point.length; a++) {
        jacobian[a][b] = (here[a] - there[a]) / DIFFERENCE;
      }
    }
    return Matrices.inverse(jacobian);
  }

  /** From a start, and a guess at the inverse of minus the Jacobian. NaN marks an invalid point. */
  public static Root solve(
      UnaryOperator<double[]> equations,
      double[] start,
      double[][] guess,
      Convergence convergence) {
    double[][] inverse = Arrays.stream(guess).map(double[]::clone).toArray(double[][]::new);
    double[] point = start;
    double[] values = equations.apply(point);
    double longest = LONGEST_STEP;
    for (int pass = 0; pass < Math.min(MOST_STEPS, convergence.maxPasses()); pass++) {
      double[] step = Matrices.times(inverse, values);
      double length = Vectors.maxAbs(step);
      if (!(length >= convergence.tolerance())) {
        return new Root(point, Double.isNaN(length) ? Status.STALLED : Status.CONVERGED, inverse);
      }
      Vectors.scale(step, Math.min(1, longest / length));
      double[] trial = point.clone();
      Vectors.addScaled(trial, 1, step);
      double[] reached = equations.apply(trial);
      if (!(Vectors.maxAbs(Matrices.times(inverse, reached)) < 10 * length)) {
        longest = Vectors.maxAbs(step) / 4;
        continue;
      }
      double[] fall = values.clone();
      Vectors.addScaled(fall, -1, reached);
      update(inverse, step, Matrices.times(inverse, fall));
      point = trial;
      values = reached;
      longest = Math.min(LONGEST_STEP, 2 * longest);
    }
    return new Root(point, Status.STALLED, inverse);
  }

  /** Makes the inverse give the step, where it gave the image. */
  private static void update(double[][] inverse, double[] step, double[] image) {
    double overlap = Vectors.dot(step, image);
    if (Math.abs(overlap) > 1e-3 * Vectors.dot(step, step)) {
      double[] row = new double[step.length];
      Vectors.combine(inverse, step, row);
      for (int a = 0; a < step.length; a++) {
        Vectors.addScaled(inverse[a], (step[a] - image[a]) / overlap, row);
      }
    }
  }
}
