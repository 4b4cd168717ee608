package semicomp.family;

import java.util.Arrays;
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

  /** A small and a large variance from which to seek the frailty's, given a point without it. */
  public double[] firstVariances(double[] plain) {
    if (family != Family.LOGNORMAL || !frailty) {
      return frailty ? new double[] {0.5, 4} : new double[0];
    }
    double error = Math.exp(2 * baseline(plain, Transition.ILLNESS)[1]);
    return new double[] {error / 16, error / 2};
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
