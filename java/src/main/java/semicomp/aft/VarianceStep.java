package semicomp.aft;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;
import semicomp.frailty.Frailty;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Vectors;

/** Updates the frailty's variance, given each subject's events and cumulative hazard. */
final class VarianceStep {
  /**
   * The EM's step shrinks with the square of the variance, so it would never reach zero. Under this
   * value a Newton step on the marginal likelihood, which has the same fixed points, takes over.
   */
  private static final double SMALL = 0.2;

  private VarianceStep() {}

  static double next(double variance, int[] events, double[] hazards, double[] weights) {
    return variance < SMALL
        ? newton(variance, events, hazards, weights)
        : em(variance, events, hazards, weights);
  }

  /** Maximises Kats and Gorfine's equation 10. */
  static double em(double variance, int[] events, double[] hazards, double[] weights) {
    double shape = 1 / variance;
    double digamma = Gamma.digamma(shape);
    double[] digammas = {digamma, digamma + variance, digamma + variance + 1 / (shape + 1)};
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double rate = shape + hazards[i];
      sum += weights[i] * ((shape + events[i]) / rate - 1 - digammas[events[i]] + Math.log(rate));
    }
    // log(v) - digamma(v) lies between 1 / (2 v) and 1 / v.
    double target = sum / Vectors.sum(weights);
    if (!(target > 0 && Double.isFinite(target))) {
      return Double.NaN;
    }
    UnivariateFunction equation = v -> Math.log(v) - Gamma.digamma(v) - target;
    return 1 / new BrentSolver(1e-13, 0, 0).solve(1000, equation, 0.4 / target, 1.1 / target);
  }

  static double newton(double variance, int[] events, double[] hazards, double[] weights) {
    GammaFrailty frailty = new GammaFrailty(variance);
    Frailty.Posterior posterior = new Frailty.Posterior();
    double slope = 0;
    double curvature = 0;
    for (int i = 0; i < weights.length; i++) {
      frailty.posterior(events[i], hazards[i], posterior);
      slope += weights[i] * posterior.score;
      curvature -= weights[i] * frailty.curvature(events[i], hazards[i]);
    }
    return Math.max(0, variance + slope / Math.max(curvature, Math.abs(slope) / SMALL));
  }
}
