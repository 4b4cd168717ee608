package semicomp.bayes;

import semicomp.cohort.Transition;
import semicomp.family.Axis;
import semicomp.family.Layout;
import semicomp.numeric.Vectors;

/**
 * Normal priors of mean zero on the standard scale, by their standard deviations. The frailty's
 * standard deviation is standard exponential.
 *
 * @param slope of a regression coefficient
 * @param level of a baseline's level; with B-splines, of the mean log rate over the crude one
 * @param shape of a log shape or log standard deviation
 */
record Prior(double slope, double level, double shape) {
  /** Of the step from one log rate to the next. */
  private static final double STEP = 1;

  /** Of an accelerated spline's slope between two knots, which is a Weibull shape. */
  private static final double SPLINE_SLOPE = 10;

  static Prior usual(double slope) {
    return new Prior(slope, 10, 2);
  }

  /** The log density of all but the frailty, with rates in logs; it adds to the gradient. */
  double at(Layout layout, double[] point, double[] gradient) {
    double log = 0;
    for (int a = 0; a < layout.slopes(); a++) {
      log += normal(point[a], slope, gradient, a, 1);
    }
    for (Transition transition : Transition.values()) {
      int at = layout.baselineAt(transition);
      Axis axis = layout.axes().get(transition);
      if (axis.knots().length == 0) {
        log +=
            normal(point[at], level, gradient, at, 1)
                + normal(point[at + 1], shape, gradient, at + 1, 1);
        continue;
      }
      int terms = layout.terms(transition);
      boolean rates = layout.family().hasRates();
      double mean = Vectors.sum(layout.baseline(point, transition)) / terms;
      log +=
          normal(
              mean + (rates ? Math.log(axis.level() / axis.crude()) : 0),
              level,
              gradient,
              at,
              terms);
      for (int j = 1; j < terms; j++) {
        double deviation = rates ? STEP : SPLINE_SLOPE * (axis.knots()[j] - axis.knots()[j - 1]);
        double z = (point[at + j] - point[at + j - 1]) / deviation;
        log -= z * z / 2;
        gradient[at + j] -= z / deviation;
        gradient[at + j - 1] += z / deviation;
      }
    }
    return log;
  }

  /** The log density of a value that is, but for a constant, the mean of some parameters. */
  private static double normal(
      double value, double deviation, double[] gradient, int first, int count) {
    double z = value / deviation;
    for (int a = first; a < first + count; a++) {
      gradient[a] -= z / deviation / count;
    }
    return -z * z / 2;
  }
}
