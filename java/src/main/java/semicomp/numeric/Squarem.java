package semicomp.numeric;

/**
 * Speeds up a fixed-point iteration by extrapolating from each two passes (Varadhan and Roland's
 * SQUAREM, scheme 3). A leap is kept only if it does not lower the objective or, where there is
 * none, does not take the iteration much further from settling.
 */
public final class Squarem {
  private static final double GROWTH = 4;
  private static final double TOLERATED_RESIDUAL = 2;

  private Squarem() {}

  /** One pass of the iteration. */
  public interface Pass {
    /** Writes the next point, and returns the objective at {@code from}, or 0 if there is none. */
    double apply(double[] from, double[] to);

    /** Whether every pass raises an objective. */
    default boolean ascends() {
      return true;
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
    double[] origin = start.clone();
    double[] first = new double[start.length];
    double[] second = new double[start.length];
    double[] leap = new double[start.length];
    double longest = 1;
    double objective = Double.NEGATIVE_INFINITY;
    int passes = 0;
    while (true) {
      for (int k = 0; k < 2; k++) {
        Cancellation.check();
        double[] from = k == 0 ? origin : first;
        double[] to = k == 0 ? first : second;
        double value = pass.apply(from, to);
        double change = largestChange(from, to);
        passes++;
        if (!Double.isFinite(value + change)) {
          return new Run(from, objective, passes, Status.DIVERGED);
        }
        objective = value;
        if (pass.runsOff(objective, to)) {
          return new Run(to, objective, passes, Status.DIVERGED);
        }
        boolean settled = change < convergence.tolerance();
        if (settled || passes >= convergence.maxPasses()) {
          return new Run(to, objective, passes, settled ? Status.CONVERGED : Status.STALLED);
        }
      }
      double residual = Vectors.distance(origin, first);
      double length = Math.max(1, Math.min(longest, residual / bend(origin, first, second)));
      boolean kept = true;
      if (length > 1) {
        for (int i = 0; i < leap.length; i++) {
          double step = first[i] - origin[i];
          leap[i] = origin[i] + length * (2 * step + length * (second[i] - first[i] - step));
        }
        double value = pass.apply(leap, origin);
        double after = Vectors.distance(leap, origin);
        passes++;
        kept =
            Double.isFinite(value + after)
                && (pass.ascends() ? value >= objective : after <= TOLERATED_RESIDUAL * residual);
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

  private static double largestChange(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i] - b[i]));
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
