package semicomp.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Transition;
import semicomp.numeric.Vectors;

/**
 * What a vector of parameters means. It holds the three transitions' coefficients of scaled
 * columns, then their baselines' parameters, and then, if there is a frailty, a square root of its
 * variance.
 *
 * <p>A Weibull baseline has its log cumulative hazard at the unit time and its log shape; a
 * log-normal one its intercept in that unit and its log standard deviation; B-splines a square root
 * of each relative rate; and an accelerated spline its log cumulative hazard at each knot.
 */
public record Layout(Family family, boolean frailty, Clock clock, ByTransition<Axis> axes) {
  /** The position of a transition's first coefficient. */
  public int slopesAt(Transition transition) {
    return before(transition, Axis::width);
  }

  /** The number of regression coefficients. */
  public int slopes() {
    return slopesAt(Transition.DEATH_AFTER) + axes.deathAfter().width();
  }

  /** The position of the first parameter of a transition's baseline. */
  public int baselineAt(Transition transition) {
    return slopes() + before(transition, axis -> axis.terms(family));
  }

  /** The number of those parameters. */
  public int terms(Transition transition) {
    return axes.get(transition).terms(family);
  }

  private int before(Transition transition, ToIntFunction<Axis> count) {
    return (transition == Transition.ILLNESS ? 0 : count.applyAsInt(axes.illness()))
        + (transition == Transition.DEATH_AFTER ? count.applyAsInt(axes.death()) : 0);
  }

  /** The number of parameters. */
  public int size() {
    return baselineAt(Transition.DEATH_AFTER) + terms(Transition.DEATH_AFTER) + (frailty ? 1 : 0);
  }

  /** A transition's coefficients of its scaled columns. */
  public double[] slopes(double[] point, Transition transition) {
    int at = slopesAt(transition);
    return Arrays.copyOfRange(point, at, at + axes.get(transition).width());
  }

  /** The parameters of a transition's baseline. */
  public double[] baseline(double[] point, Transition transition) {
    int at = baselineAt(transition);
    return Arrays.copyOfRange(point, at, at + terms(transition));
  }

  /** The frailty's standard deviation, of either sign. */
  public double spread(double[] point) {
    return frailty ? point[point.length - 1] : 0;
  }

  /**
   * Points with a small and a large variance from which to seek the frailty's, given one without. A
   * normal frailty also sets out from where it has taken over most of each error.
   */
  public List<double[]> frailtyStarts(double[] plain) {
    boolean normal = family == Family.LOGNORMAL;
    double[] shares =
        !frailty
            ? new double[0]
            : normal ? new double[] {1. / 16, 0.5, 0.75} : new double[] {0.5, 4};
    List<double[]> starts = new ArrayList<>();
    for (double share : shares) {
      double[] start = plain.clone();
      start[start.length - 1] =
          Math.sqrt(share) * (normal ? Math.exp(baseline(plain, Transition.ILLNESS)[1]) : 1);
      if (normal && starts.size() == 2) {
        // Death after illness may have run far off without a frailty, so it starts as illness does.
        int at = baselineAt(Transition.DEATH_AFTER);
        Arrays.fill(start, slopesAt(Transition.DEATH_AFTER), slopes(), 0);
        start[at] = 0;
        for (Transition transition : Transition.values()) {
          start[baselineAt(transition) + 1] = baseline(plain, Transition.ILLNESS)[1] - Math.log(2);
        }
      }
      starts.add(start);
    }
    return starts;
  }

  /** Whether a parameter is a square root, so that 0 is a boundary. */
  public boolean isRoot(int position) {
    return (frailty && position == size() - 1) || (family.hasRates() && position >= slopes());
  }

  /** The parameters as users see them: in their units, and with baselines at covariates zero. */
  public double[] coefficients(double[] point) {
    return Vectors.join(
        ByTransition.NAMES.join(t -> axes.get(t).scaling().toUser(slopes(point, t))),
        ByTransition.NAMES.join(t -> shownBaseline(point, t)),
        frailty ? new double[] {spread(point) * spread(point)} : new double[0]);
  }

  private double[] shownBaseline(double[] point, Transition transition) {
    Axis axis = axes.get(transition);
    double[] own = baseline(point, transition);
    double zero = axis.atZero(slopes(point, transition));
    double logUnit = Math.log(axis.unit());
    return switch (family) {
      case WEIBULL -> new double[] {own[0] + zero - Math.exp(own[1]) * logUnit, own[1]};
      case LOGNORMAL -> new double[] {own[0] + zero + logUnit, own[1]};
      case PIECEWISE, SPLINE ->
          Arrays.stream(own).map(root -> Math.log(axis.level() * root * root) + zero).toArray();
      case SPLINE_AFT -> own;
    };
  }

  /** Each row's linear predictor, from the user's columns. */
  double[] predictor(double[] point, Transition transition, double[][] columns, int rows) {
    double[] predictor = new double[rows];
    Vectors.combine(
        axes.get(transition).scaling().apply(columns), slopes(point, transition), predictor);
    return predictor;
  }

  /** A new workspace for the paths' likelihoods. */
  PathLaw law(int resolution, boolean strict) {
    return family == Family.LOGNORMAL
        ? new NormalPaths(this, resolution)
        : new GammaPaths(this, strict);
  }
}
