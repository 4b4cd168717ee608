package semicomp.frailty;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import semicomp.frailty.FrailtyProfile.Point;
import semicomp.numeric.Status;

/**
 * Walks both ways along a frailty variance's profile likelihood from one maximum, to find the
 * others and to leave knots from which likelihood limits can be read at any usual level. Steps are
 * taken in log(1 + variance), where the profile is nearly quadratic.
 */
final class ProfileSurvey {
  /** The knots are accurate down to this far under the maximum: a level of 0.99999. */
  private static final double DEPTH = 10;

  /** A valley between two maxima deepens with the sample, so the walk goes on this much further. */
  private static final double DEPTH_PER_EVENT = 0.01;

  /** A stretch is halved if the cubic term of its interpolant is larger than this. */
  private static final double CUBIC = 0.05;

  private static final double LONGEST_STEP = 0.7;
  private static final int MAX_HALVINGS = 4;

  private final FrailtyProfile profile;
  private final double largest;
  private final double events;
  private final List<Point> maxima = new ArrayList<>();
  private final TreeMap<Double, ProfileKnot> knots = new TreeMap<>();
  private double highest = Double.NEGATIVE_INFINITY;

  /** Surveys the variances up to the largest, given the weighted number of events. */
  ProfileSurvey(FrailtyProfile profile, Point top, double largest, double events) {
    this.profile = profile;
    this.largest = largest;
    this.events = events;
    Point start = addMaximum(top);
    walk(start, -1);
    walk(start, 1);
  }

  /** The maxima in the order found, the given one first. */
  List<Point> maxima() {
    return maxima;
  }

  /** The knots in ascending order of variance. */
  List<ProfileKnot> knots() {
    return List.copyOf(knots.values());
  }

  private void walk(Point start, int direction) {
    Point here = start;
    double step = Math.min(LONGEST_STEP / 2, 8 / Math.sqrt(events));
    while (direction > 0 ? here.variance() < largest : here.variance() > 0) {
      double fall = highest - here.logLikelihood();
      if (fall > DEPTH + DEPTH_PER_EVENT * events && direction * here.slope() < 0) {
        return;
      }
      double variance =
          Math.max(0, Math.min(largest, Math.expm1(position(here) + direction * step)));
      Point next = profile.roughly(variance, tolerance(fall));
      if (next.status() != Status.CONVERGED) {
        return;
      }
      addKnot(next);
      fill(direction > 0 ? here : next, direction > 0 ? next : here, MAX_HALVINGS);
      if (variance == 0 && next.slope() <= 0) {
        addMaximum(profile.roughly(0, 0));
      }
      here = next;
      step = Math.min(LONGEST_STEP, step * (highest - here.logLikelihood() > DEPTH ? 4 : 1.5));
    }
  }

  /** A log-likelihood errs by about the events times the square of the tolerance. */
  private double tolerance(double fall) {
    return fall > DEPTH ? 1e-3 : 3e-3 / Math.sqrt(events);
  }

  /** Adds knots between two points until a cubic will do, and any maximum that lies there. */
  private void fill(Point below, Point above, int halvings) {
    double width = position(above) - position(below);
    double trapezoid = width * (steepness(below) + steepness(above)) / 2;
    double cubic = Math.abs(above.logLikelihood() - below.logLikelihood() - trapezoid);
    double fall = highest - Math.max(below.logLikelihood(), above.logLikelihood());
    if (halvings > 0 && fall < DEPTH && cubic > CUBIC * (1 + fall)) {
      Point middle = profile.roughly(Math.expm1(position(below) + width / 2), tolerance(fall));
      if (middle.status() == Status.CONVERGED) {
        addKnot(middle);
        fill(below, middle, halvings - 1);
        fill(middle, above, halvings - 1);
        return;
      }
    }
    if (below.slope() > 0 && above.slope() < 0) {
      profile
          .between(below, above)
          .filter(top -> top.status() == Status.CONVERGED)
          .ifPresent(this::addMaximum);
    }
  }

  /** Returns the maximum with the rounding error taken out of its slope. */
  private Point addMaximum(Point top) {
    double slope = top.variance() == 0 ? top.slope() : 0;
    Point level = new Point(top.variance(), top.state(), top.logLikelihood(), slope, top.status());
    maxima.add(level);
    addKnot(level);
    return level;
  }

  private void addKnot(Point point) {
    highest = Math.max(highest, point.logLikelihood());
    knots.put(
        point.variance(), new ProfileKnot(point.variance(), point.logLikelihood(), point.slope()));
  }

  private static double position(Point point) {
    return Math.log1p(point.variance());
  }

  private static double steepness(Point point) {
    return point.slope() * (1 + point.variance());
  }
}
