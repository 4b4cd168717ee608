package semicomp.numeric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/** Limited-memory BFGS, which Commons Math lacks, for maximising over very many parameters. */
public final class Lbfgs {
  private static final int MEMORY = 6;
  private static final int MAX_HALVINGS = 30;
  private static final double LONGEST_STEP = 2;

  private Lbfgs() {}

  /** A smooth function. */
  public interface Objective {
    /** Writes the gradient and returns the value. */
    double at(double[] point, double[] gradient);
  }

  /** A step, and minus the change in the gradient that it made. */
  private record Pair(double[] step, double[] change, double curvature) {}

  /**
   * Climbs until a full step would change no element by more than the tolerance. The objective was
   * last evaluated at the result.
   *
   * @param scales roughly the inverse of each element's curvature; 0 holds an element fixed
   * @param enough a wider tolerance that will do for what the objective last found, or 0
   */
  public static Squarem.Run maximise(
      Objective objective,
      double[] start,
      double[] scales,
      Convergence convergence,
      DoubleSupplier enough) {
    double[] point = start.clone();
    double[] gradient = new double[point.length];
    double value = objective.at(point, gradient);
    List<Pair> pairs = new ArrayList<>();
    // Vectors are reused: with a million subjects, each fresh one costs a collection.
    Deque<double[]> spare = new ArrayDeque<>();
    Supplier<double[]> vector = () -> spare.isEmpty() ? new double[start.length] : spare.pop();
    for (int pass = 1; pass <= convergence.maxPasses() && Double.isFinite(value); pass++) {
      double[] step = direction(pairs, gradient, scales, vector.get());
      double length = Vectors.maxAbs(step);
      if (length < Math.max(convergence.tolerance(), enough.getAsDouble())) {
        return new Squarem.Run(point, value, pass, Status.CONVERGED);
      }
      Vectors.scale(step, Math.min(1, LONGEST_STEP / length));
      double[] next = vector.get();
      double[] slope = vector.get();
      double reached = Double.NaN;
      for (int halving = 0; !(reached >= value - 1e-11 * (1 + Math.abs(value))); halving++) {
        Cancellation.check();
        if (halving == MAX_HALVINGS) {
          return new Squarem.Run(point, objective.at(point, gradient), pass, Status.STALLED);
        }
        Vectors.scale(step, halving == 0 ? 1 : 0.5);
        System.arraycopy(point, 0, next, 0, next.length);
        Vectors.addScaled(next, 1, step);
        reached = objective.at(next, slope);
      }
      Vectors.addScaled(gradient, -1, slope);
      double curvature = Vectors.dot(step, gradient);
      if (curvature > 0) {
        pairs.add(new Pair(step, gradient, curvature));
      }
      if (pairs.size() > MEMORY) {
        Pair oldest = pairs.remove(0);
        spare.push(oldest.step());
        spare.push(oldest.change());
      }
      spare.push(point);
      point = next;
      gradient = slope;
      value = reached;
    }
    return new Squarem.Run(
        point,
        value,
        convergence.maxPasses(),
        Double.isFinite(value) ? Status.STALLED : Status.DIVERGED);
  }

  /** The two-loop recursion, written into the last argument. */
  private static double[] direction(
      List<Pair> pairs, double[] gradient, double[] scales, double[] direction) {
    System.arraycopy(gradient, 0, direction, 0, direction.length);
    double[] along = new double[pairs.size()];
    for (int k = pairs.size() - 1; k >= 0; k--) {
      along[k] = Vectors.dot(pairs.get(k).step(), direction) / pairs.get(k).curvature();
      Vectors.addScaled(direction, -along[k], pairs.get(k).change());
    }
    Vectors.multiply(direction, scales, direction, 0, direction.length);
    for (int k = 0; k < along.length; k++) {
      double back = Vectors.dot(pairs.get(k).change(), direction) / pairs.get(k).curvature();
      Vectors.addScaled(direction, along[k] - back, pairs.get(k).step());
    }
    return direction;
  }
}
