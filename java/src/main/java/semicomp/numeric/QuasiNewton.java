package semicomp.numeric;

import java.util.Arrays;

/**
 * Climbs a function that need not be concave, by BFGS from a differenced Hessian. Parameters should
 * be on scales of about one.
 */
public final class QuasiNewton {
  private static final double FLOOR = 1e-6;
  private static final double LONGEST_STEP = 2;
  private static final double FARTHEST = 60;
  private static final int MOST_STEPS = 600;
  private static final int MOST_HALVINGS = 16;

  /** Steps cut back this many times in all are those of a climb along the edge of the domain. */
  private static final int MOST_SETBACKS = 250;

  /** A gain this small may be lost in a quadrature's error, so the slope judges the step. */
  private static final double SLIGHT = 0.05;

  private final SmoothFunction function;
  private double[] point;
  private double[] gradient;
  private double value;
  private int setbacks;

  /**
   * Where a climb ended.
   *
   * @param inverse an approximation to that of minus the Hessian there
   */
  public record Top(double[] point, double value, Status status, double[][] inverse) {}

  private QuasiNewton(SmoothFunction function, double[] start) {
    this.function = function;
    point = start.clone();
    gradient = new double[start.length];
    value = function.at(point, gradient);
  }

  /** Climbs from a start, moving only the parameters that are not held. */
  public static Top maximise(
      SmoothFunction function, double[] start, boolean[] held, Convergence convergence) {
    QuasiNewton climb = new QuasiNewton(function, start);
    return climb.run(climb.differenced(held), held, convergence);
  }

  /** The same from a guess at the inverse of minus the Hessian. */
  public static Top maximise(
      SmoothFunction function,
      double[] start,
      boolean[] held,
      double[][] guess,
      Convergence convergence) {
    double[][] inverse = new double[start.length][start.length];
    for (int a = 0; a < start.length; a++) {
      for (int b = 0; b < start.length; b++) {
        inverse[a][b] = held[a] || held[b] ? 0 : guess[a][b];
      }
      if (!held[a] && !(inverse[a][a] > 0)) {
        return maximise(function, start, held, convergence);
      }
    }
    return new QuasiNewton(function, start).run(inverse, held, convergence);
  }

  private double[][] differenced(boolean[] held) {
    return Curvature.rough(function, point, gradient, held).inverse(FLOOR);
  }

  private Top run(double[][] first, boolean[] held, Convergence convergence) {
    double[] start = point;
    double[][] inverse = first;
    boolean fresh = false;
    double milestone = Double.NEGATIVE_INFINITY;
    int patience = 20 + 2 * point.length;
    int steps = Double.isFinite(value) ? Math.min(MOST_STEPS, convergence.maxPasses()) : 0;
    for (int pass = 1; pass <= steps; pass++) {
      double[] step = Matrices.times(inverse, gradient);
      if (Vectors.maxAbs(step) < convergence.tolerance() || Vectors.dot(step, gradient) < 1e-15) {
        return new Top(point, value, Status.CONVERGED, inverse);
      }
      double[] before = gradient;
      boolean moved = advance(step);
      if ((!moved && fresh) || setbacks > MOST_SETBACKS) {
        break;
      }
      if (Vectors.distance(point, start) > FARTHEST || function.lostAt(point)) {
        return new Top(point, value, Status.DIVERGED, inverse);
      }
      if (pass % patience == 0) {
        if (value < milestone + 1e-6) {
          break;
        }
        milestone = value;
      }
      fresh = !moved || pass % patience == 0;
      if (fresh) {
        inverse = differenced(held);
      } else {
        update(inverse, step, before);
      }
    }
    return new Top(point, value, Status.STALLED, inverse);
  }

  /** Takes the step, shortened in place until it does good; false if none would. */
  private boolean advance(double[] step) {
    Vectors.scale(step, Math.min(1, LONGEST_STEP / Vectors.maxAbs(step)));
    for (int halving = 0; halving < MOST_HALVINGS; halving++) {
      Cancellation.check();
      double[] trial = point.clone();
      Vectors.addScaled(trial, 1, step);
      double[] slope = new double[trial.length];
      double reached = function.at(trial, slope);
      double promised = Vectors.dot(step, gradient);
      double left = Vectors.dot(step, slope);
      boolean good =
          promised < SLIGHT
              ? left > -0.9 * promised && reached > value - SLIGHT
              : reached > value + 1e-4 * promised;
      if (good && Double.isFinite(reached + left)) {
        point = trial;
        gradient = slope;
        value = reached;
        return true;
      }
      setbacks++;
      // The top of the parabola through both ends, within bounds.
      double share =
          promised / (promised < SLIGHT ? promised - left : 2 * (value + promised - reached));
      Vectors.scale(step, share > 0.1 ? Math.min(0.5, share) : 0.1);
    }
    return false;
  }

  private void update(double[][] inverse, double[] step, double[] before) {
    double[] fall = before.clone();
    Vectors.addScaled(fall, -1, gradient);
    double curvature = Vectors.dot(step, fall);
    if (!(curvature > 1e-8 * Vectors.dot(step, before))) {
      // Nothing bends here, so longer steps are in order.
      Arrays.stream(inverse).forEach(row -> Vectors.scale(row, 2));
      return;
    }
    double[] image = Matrices.times(inverse, fall);
    double factor = (1 + Vectors.dot(image, fall) / curvature) / curvature;
    for (int a = 0; a < step.length; a++) {
      Vectors.addScaled(inverse[a], factor * step[a] - image[a] / curvature, step);
      Vectors.addScaled(inverse[a], -step[a] / curvature, image);
    }
  }
}
