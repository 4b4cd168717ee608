package semicomp.family;

import semicomp.cohort.Ties;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;

/**
 * The scales of one transition, which are fixed before the parameters are sought.
 *
 * @param unit the geometric mean time of the events, on the transition's clock
 * @param crude the events per time at risk
 * @param level the constant rate that fits best at the covariates' centre; rates are relative to it
 * @param knots in time; or, for an accelerated spline, in log time less the linear predictor
 * @param order that of the B-splines, if there are any
 */
public record Axis(
    Scaling scaling, double unit, double crude, double level, double[] knots, int order) {
  /** The number of covariates. */
  public int width() {
    return scaling.centre().length;
  }

  /** The number of the baseline's parameters. */
  int terms(Family family) {
    return family.hasRates()
        ? knots.length + order - 2
        : family == Family.SPLINE_AFT ? knots.length : 2;
  }

  /** The linear predictor at covariates zero, from the coefficients of the scaled columns. */
  double atZero(double[] slopes) {
    return -Vectors.dot(scaling.centre(), scaling.toUser(slopes));
  }

  /** The piece of the hazard that holds a time; one within rounding of a knot is at that knot. */
  int piece(double time) {
    int before = Ties.countBefore(knots, time * (1 - 10 * Ties.TOLERANCE));
    return before == 0 && time >= knots[0] ? 1 : before;
  }
}
