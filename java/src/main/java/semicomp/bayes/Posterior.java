package semicomp.bayes;

import semicomp.family.FamilyLikelihood;
import semicomp.family.FamilySample;
import semicomp.family.Layout;
import semicomp.numeric.SmoothFunction;

/**
 * The log posterior density in the layout's parameters, but with rates in logs. The frailty's
 * standard deviation takes either sign, so that zero is no boundary.
 */
final class Posterior implements SmoothFunction {
  private final Layout layout;
  private final Prior prior;
  private final FamilyLikelihood likelihood;

  /** The positions of the rates end before this. */
  private final int ratesEnd;

  Posterior(FamilySample sample, double[] weights, Prior prior) {
    this.prior = prior;
    layout = sample.layout();
    likelihood = new FamilyLikelihood(sample, weights);
    ratesEnd = layout.family().hasRates() ? layout.size() - (layout.frailty() ? 1 : 0) : 0;
  }

  /** A point in the layout's own parameters. */
  double[] toLayout(double[] point) {
    double[] own = point.clone();
    for (int a = layout.slopes(); a < ratesEnd; a++) {
      own[a] = Math.exp(point[a] / 2);
    }
    return own;
  }

  /** Undoes {@link #toLayout}. */
  double[] fromLayout(double[] own) {
    double[] point = own.clone();
    for (int a = layout.slopes(); a < ratesEnd; a++) {
      point[a] = 2 * Math.log(own[a]);
    }
    return point;
  }

  double logLikelihood(double[] point) {
    return likelihood.at(toLayout(point), new double[point.length]);
  }

  @Override
  public double at(double[] point, double[] gradient) {
    double[] own = toLayout(point);
    double log = likelihood.at(own, gradient);
    for (int a = layout.slopes(); a < ratesEnd; a++) {
      gradient[a] *= own[a] / 2;
    }
    double spread = layout.spread(point);
    gradient[gradient.length - 1] -= Math.signum(spread);
    return log + prior.at(layout, point, gradient) - Math.abs(spread);
  }

  /**
   * The density with the frailty's log variance as the last parameter, where it has a proper mode.
   */
  SmoothFunction inLogVariance() {
    int last = layout.size() - 1;
    return !layout.frailty()
        ? this
        : (point, gradient) -> {
          double[] moved = fromLogVariance(point);
          double log = at(moved, gradient);
          gradient[last] = (gradient[last] * moved[last] + 1) / 2;
          return log + point[last] / 2;
        };
  }

  /** A point of that density as one of this. */
  double[] fromLogVariance(double[] point) {
    double[] moved = point.clone();
    if (layout.frailty()) {
      moved[moved.length - 1] = Math.exp(point[point.length - 1] / 2);
    }
    return moved;
  }
}
