package semicomp.numeric;

import java.util.Optional;

/**
 * Speeds up a fixed-point iteration by extrapolating from each two passes (Varadhan and Roland's
 * SQUAREM, scheme 3). A leap is kept only if it does not lower the objective or, where there is
 * none, does not take the iteration much further from settling.
 */
public final class Squarem {
  private static final double GROWTH = 4;
  private static final double TOLERATED_RESIDUAL = 2;

  private static final double ROUNDING = 1e-14;

  private final Pass pass;
  private final Convergence convergence;
  private int passes;
  private double objective = Double.NEGATIVE_INFINITY;
  private double change;
  private Optional<Run> end = Optional.empty();

  private Squarem(Pass pass, Convergence convergence) {
    this.pass = pass;
    this.convergence = convergence;
  }

  /** One pass of the iteration. */
  public interface Pass {
    /** Writes the next point, and returns the objective at {@code from}, or 0 if there is none. */
    double apply(double[] from, double[] to);

    /** Whether every pass raises an objective. */
    default boolean ascends() {
      return true;
    }

    /** The change per pass under which the solution is settled, and {@link Anderson} takes over. */
    default double near() {
      return 0;
    }

    /** A change, above the tolerance, at which what the last pass found is already enough. */
    default double enough() {
      return 0;
    }

    /** Sees each accepted point's objective and successor; true stops the run as diverged. */
    default boolean runsOff(double objective, double[] next) {
      return false;
    }
  }

  /** Where a run ended. Its last pass led to this point, unless the run broke down. */
  public record Run(double[] point, double objective, int passes, Status status) {}

  /** Iterates until a pass changes no element by more than the tolerance. */
  public static Run solve(Pass pass, double[] start, Convergence convergence) {
    Squarem iteration = new Squarem(pass, convergence);
    iteration.iterate(start.clone());
    return iteration.end.orElseThrow();
  }

  private void iterate(double[] origin) {
    double[] first = new double[origin.length];
    double[] second = new double[origin.length];
    double[] leap = new double[origin.length];
    double longest = 1;
    double near = pass.near();
    while (step(origin, first)) {
      if (change < near) {
        near = Math.min(near, mix(origin, first) / 2);
        if (end.isPresent()) {
          return;
        }
      }
      if (!step(first, second)) {
        return;
      }
      double residual = Vectors.distance(origin, first);
      double length = Math.max(1, Math.min(longest, residual / bend(origin, first, second)));
      boolean kept = true;
      if (length > 1) {
        for (int i = 0; i < leap.length; i++) {
          double step = first[i] - origin[i];
          leap[i] = origin[i] + length * (2 * step + length * (second[i] - first[i] - step));
        }
        kept = improves(attempt(leap, origin), Vectors.distance(leap, origin), residual);
      }
      if (length == 1 || !kept) {
        System.arraycopy(second, 0, origin, 0, origin.length);
      }
      if (!kept) {
        longest = Math.max(1, length / GROWTH);
      } else if (length == longest) {
        longest *= GROWTH;
      }
    }
  }

  /**
   * Goes on by Anderson's method until the run ends or a mixture fails. It leaves the last good
   * pass in the two arrays, and returns that pass's largest change.
   */
  private double mix(double[] from, double[] to) {
    Anderson anderson = new Anderson();
    double[] result = new double[to.length];
    double least = Vectors.distance(from, to);
    while (true) {
      double[] point = anderson.next(from, to);
      // A move against the iteration heads for a solution that the iteration itself would leave.
      if (!(agreement(from, to, point) > 0)) {
        return change;
      }
      double value = attempt(point, result);
      double after = Vectors.distance(point, result);
      // So near a maximum, the objective's gains can be smaller than its rounding errors.
      if (!improves(value + ROUNDING * Math.abs(value), after, least)) {
        return change;
      }
      least = Math.min(least, after);
      System.arraycopy(point, 0, from, 0, from.length);
      System.arraycopy(result, 0, to, 0, to.length);
      if (!accept(value, from, to)) {
        return change;
      }
    }
  }

  private double attempt(double[] from, double[] to) {
    Cancellation.check();
    passes++;
    return pass.apply(from, to);
  }

  private boolean improves(double value, double residual, double earlier) {
    return Double.isFinite(value + residual)
        && (pass.ascends() ? value >= objective : residual <= TOLERATED_RESIDUAL * earlier);
  }

  /** Makes a plain pass; false if the run ends with it. */
  private boolean step(double[] from, double[] to) {
    return accept(attempt(from, to), from, to);
  }

  private boolean accept(double value, double[] from, double[] to) {
    change = largestChange(from, to);
    if (!Double.isFinite(value + change)) {
      return stop(from, Status.DIVERGED);
    }
    objective = value;
    if (pass.runsOff(objective, to)) {
      return stop(to, Status.DIVERGED);
    }
    if (change < Math.max(convergence.tolerance(), pass.enough())) {
      return stop(to, Status.CONVERGED);
    }
    return passes < convergence.maxPasses() || stop(to, Status.STALLED);
  }

  private boolean stop(double[] point, Status status) {
    end = Optional.of(new Run(point, objective, passes, status));
    return false;
  }

  /** The inner product of a pass's step and the move from its start to another point. */
  static double agreement(double[] from, double[] to, double[] other) {
    double sum = 0;
    for (int i = 0; i < from.length; i++) {
      sum += (to[i] - from[i]) * (other[i] - from[i]);
    }
    return sum;
  }

  static double largestChange(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      double change = Math.abs(a[i] - b[i]);
      // A branch that is seldom taken costs far less than Math.max, and keeps NaN as well.
      if (!(change <= largest) && !Double.isNaN(largest)) {
        largest = change;
      }
    }
    return largest;
  }

  private static double bend(double[] origin, double[] first, double[] second) {
    double squares = 0;
    for (int i = 0; i < origin.length; i++) {
      double bend = second[i] - 2 * first[i] + origin[i];
      squares += bend * bend;
    }
    return Math.sqrt(squares);
  }
}
