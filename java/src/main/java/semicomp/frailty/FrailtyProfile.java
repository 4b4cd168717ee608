package semicomp.frailty;

import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import semicomp.numeric.Convergence;
import semicomp.numeric.Squarem;
import semicomp.numeric.Status;
import semicomp.proportional.ProportionalHazard;

/**
 * The likelihood maximised by EM at each frailty variance. The profile is often flat, so an EM that
 * also moved the variance would crawl, and would never quite reach zero. Its slope is the partial
 * derivative at the inner maximum, and a root finder needs few of them.
 */
final class FrailtyProfile {
  private static final double NEARLY_ZERO = 0.02;
  private static final double FAR = 3;

  /** The tolerance of a point that only has to show which way the profile slopes. */
  private static final double PROBE = 1e-3;

  private final FixedVariance em;
  private final FrailtyFamily family;
  private final Convergence convergence;
  private final ProportionalHazard[] start;
  private final StatePath path = new StatePath();

  /** The maximum at one variance. */
  record Point(
      double variance, double[] state, double logLikelihood, double slope, Status status) {}

  FrailtyProfile(
      FixedVariance em, FrailtyFamily family, Convergence convergence, ProportionalHazard[] start) {
    this.em = em;
    this.family = family;
    this.convergence = convergence;
    this.start = start;
  }

  /**
   * The maximum nearest a variance, unless one well above it is higher. The profile can have a
   * second mode there, since a frailty also bends the hazard ratios over time.
   */
  Point search(double from) {
    Point near = maximum(from);
    double far = FAR * from;
    if (near.status() != Status.CONVERGED || near.variance() > far / 2) {
      return near;
    }
    Point probe = roughly(far, PROBE);
    if (probe.slope() <= 0 && probe.logLikelihood() <= near.logLikelihood()) {
      return near;
    }
    Point other = maximum(far);
    return other.logLikelihood() > near.logLikelihood() ? other : near;
  }

  /**
   * The nearest maximum uphill from a positive variance, which may be at zero. The way there is
   * found by rough slopes, and by exact ones if the point that those lead to does not bear them
   * out.
   */
  Point maximum(double from) {
    Climb rough = new Climb(em::solveForScore);
    Point end = rough.from(from);
    if (end.status() == Status.CONVERGED) {
      Point exact = at(end.variance());
      boolean borneOut =
          end.variance() == 0 ? exact.slope() <= 0 : Math.abs(exact.slope()) <= rough.level;
      if (exact.status() == Status.CONVERGED && borneOut) {
        return exact;
      }
    }
    return new Climb(em::solve).from(from);
  }

  /** The maximum at a variance. */
  Point at(double variance) {
    return roughly(variance, 0);
  }

  /** The same, to a tolerance no tighter than the fit's. */
  Point roughly(double variance, double tolerance) {
    return solve(em::solve, variance, tolerance);
  }

  /** The maximum between two rough points, unless their slopes' signs were mere noise. */
  Optional<Point> between(Point below, Point above) {
    Climb climb = new Climb(em::solve);
    Point left = climb.at(below.variance());
    Point right = climb.at(above.variance());
    return left.slope() > 0 && right.slope() < 0
        ? Optional.of(climb.root(left, right))
        : Optional.empty();
  }

  private Point solve(Solver solver, double variance, double tolerance) {
    double[] from = path.isEmpty() ? em.stateAfter(start) : path.guess(variance);
    em.use(family.law().apply(variance));
    // An error in the inner solution moves the root of a flat profile by a multiple of itself.
    Squarem.Run run =
        solver.solve(from, convergence.at(Math.max(tolerance, convergence.tolerance() / 10)));
    if (run.status() == Status.CONVERGED) {
      path.add(variance, run.point());
    }
    return new Point(variance, run.point(), run.objective(), em.score(), run.status());
  }

  private interface Solver {
    Squarem.Run solve(double[] from, Convergence convergence);
  }

  /** One search for a root of the slope. */
  private final class Climb {
    private final Solver solver;
    private final TreeMap<Double, Point> solved = new TreeMap<>();

    /** A slope that counts as none at the root: that of ten tolerances of the variance. */
    private double level;

    Climb(Solver solver) {
      this.solver = solver;
    }

    Point from(double variance) {
      Point here = at(variance);
      boolean rising = here.slope() > 0;
      for (double factor = 1.4; here.status() == Status.CONVERGED; factor *= 1.4) {
        if (rising ? here.variance() >= family.largest() : here.variance() == 0) {
          return rising
              ? new Point(here.variance(), here.state(), here.logLikelihood(), 0, Status.DIVERGED)
              : here;
        }
        double lower = here.variance() / factor;
        Point next =
            at(
                rising
                    ? Math.min(family.largest(), here.variance() * factor)
                    : lower < NEARLY_ZERO ? 0 : lower);
        if (next.status() == Status.CONVERGED && (next.slope() > 0) != rising) {
          return root(rising ? here : next, rising ? next : here);
        }
        here = next;
      }
      return here;
    }

    Point root(Point below, Point above) {
      double accuracy = convergence.tolerance() * above.variance() / 4;
      double bend = (below.slope() - above.slope()) / (above.variance() - below.variance());
      level = 40 * accuracy * bend;
      double secant = below.variance() + below.slope() / bend;
      if (!(secant > below.variance() && secant < above.variance())) {
        return Math.abs(below.slope()) < Math.abs(above.slope()) ? below : above;
      }
      // The solver asks for both ends again, after a point that may have pushed one out.
      UnivariateFunction slope =
          v -> (v == below.variance() ? below : v == above.variance() ? above : at(v)).slope();
      return at(
          new BrentSolver(1e-14, accuracy, 0)
              .solve(Integer.MAX_VALUE, slope, below.variance(), above.variance(), secant));
    }

    Point at(double variance) {
      Point point = solved.computeIfAbsent(variance, v -> solve(solver, v, 0));
      // Later variances lie between this one and a neighbour, and states are large.
      Double lower = solved.lowerKey(variance);
      Double higher = solved.higherKey(variance);
      solved.keySet().removeIf(v -> (lower != null && v < lower) || (higher != null && v > higher));
      return point;
    }
  }
}
