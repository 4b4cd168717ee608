package semicomp.numeric;

import java.util.Arrays;

/** Newton's method for regression likelihoods, on columns whose typical spread is about one. */
public final class Newton {
  /** Information per outcome under which a direction is flat from the start. */
  private static final double ALIASED = 1e-10;

  /** Information per outcome under which a direction has become flat on the way to infinity. */
  static final double FLAT = 1e-11;

  /** A longer step could leap past the maximum into a flat region. */
  private static final double LONGEST_STEP = 5;

  /**
   * A Newton step that moves no linear predictor further than this cannot lower a likelihood made
   * of log-sum-exp terms, whose third derivative is bounded by the second times the move.
   */
  private static final double SAFE_MOVE = 0.8;

  private static final double STILL_MOVING = 0.01;
  private static final int MAX_HALVINGS = 60;
  private static final int MAX_STEPS = 200;

  private Newton() {}

  /**
   * Where a climb ended.
   *
   * @param aliased coefficients that the data say nothing about
   * @param infinite coefficients that were still moving when the likelihood became flat
   * @param held the fewest coefficients that must be held fixed for the rest to be identified
   */
  public record Maximum(
      double[] point, Status status, boolean[] aliased, boolean[] infinite, boolean[] held) {
    /** The coefficients to show: NaN where aliased, and infinite where they run off. */
    public double[] mark(double[] coefficients) {
      double[] marked = coefficients.clone();
      for (int a = 0; a < marked.length; a++) {
        if (aliased[a]) {
          marked[a] = Double.NaN;
        } else if (infinite[a]) {
          marked[a] = Math.copySign(Double.POSITIVE_INFINITY, point[a]);
        }
      }
      return marked;
    }

    /** Whether every coefficient has a finite estimate. */
    public boolean identified() {
      return Arrays.equals(held, new boolean[held.length]);
    }
  }

  /** Climbs to the maximum, and leaves the likelihood standing there. */
  public static Maximum maximise(
      ConcaveLikelihood likelihood, double[] start, Convergence convergence) {
    int size = start.length;
    double[] point = start.clone();
    double[] gradient = new double[size];
    double[][] information = new double[size][size];
    double[] step = new double[size];
    boolean[] held = new boolean[size];
    boolean[] infinite = new boolean[size];
    boolean[] aliased = new boolean[size];
    double mass = likelihood.mass();
    likelihood.moveTo(point);
    for (int pass = 0; pass < Math.min(MAX_STEPS, convergence.maxPasses()); pass++) {
      Cancellation.check();
      likelihood.derivatives(gradient, information);
      Cholesky factor = new Cholesky(information, (pass == 0 ? ALIASED : FLAT) * mass, held);
      boolean[] dropped = factor.dropped();
      if (pass == 0) {
        aliased = dropped.clone();
      } else if (!Arrays.equals(dropped, held)) {
        for (int a = 0; a < size; a++) {
          infinite[a] |= Math.abs(step[a]) > STILL_MOVING;
          aliased[a] |= dropped[a] && !infinite[a];
        }
      }
      held = dropped;
      step = factor.solve(gradient);
      boolean settled =
          move(likelihood, step) < convergence.tolerance()
              || Vectors.dot(step, gradient) <= 1e-26 * mass;
      if (!advance(likelihood, point, step, 0)) {
        break;
      }
      if (settled) {
        return new Maximum(point, Status.CONVERGED, aliased, infinite, held);
      }
    }
    return new Maximum(point, Status.STALLED, aliased, infinite, held);
  }

  /** The coefficients that the data say nothing about. */
  public static boolean[] aliased(ConcaveLikelihood likelihood) {
    likelihood.moveTo(new double[likelihood.reach().length]);
    return flat(likelihood, ALIASED);
  }

  /** The coefficients with less than this information per outcome where the likelihood stands. */
  public static boolean[] flat(ConcaveLikelihood likelihood, double floor) {
    int size = likelihood.reach().length;
    double[][] information = new double[size][size];
    likelihood.derivatives(new double[size], information);
    return new Cholesky(information, floor * likelihood.mass(), new boolean[size]).dropped();
  }

  static double move(ConcaveLikelihood likelihood, double[] step) {
    double[] reach = likelihood.reach();
    double move = 0;
    for (int a = 0; a < step.length; a++) {
      move += Math.abs(step[a]) * reach[a];
    }
    return move;
  }

  /** Adds the step to the point, halved until it does no harm; false if none would do. */
  static boolean advance(
      ConcaveLikelihood likelihood, double[] point, double[] step, double precision) {
    Vectors.scale(step, Math.min(1, LONGEST_STEP / Vectors.maxAbs(step)));
    if (move(likelihood, step) < SAFE_MOVE) {
      Vectors.addScaled(point, 1, step);
      likelihood.moveTo(point);
      return true;
    }
    double before = likelihood.value() - precision / 2 * Vectors.dot(point, point);
    double rounding = 1e-13 * (Math.abs(before) + likelihood.mass());
    for (int halving = 0; halving < MAX_HALVINGS; halving++) {
      Cancellation.check();
      double[] trial = point.clone();
      Vectors.addScaled(trial, 1, step);
      likelihood.moveTo(trial);
      double after = likelihood.value() - precision / 2 * Vectors.dot(trial, trial);
      if (Double.isFinite(after) && after >= before - rounding) {
        System.arraycopy(trial, 0, point, 0, point.length);
        return true;
      }
      Vectors.scale(step, 0.5);
    }
    likelihood.moveTo(point);
    return false;
  }
}
