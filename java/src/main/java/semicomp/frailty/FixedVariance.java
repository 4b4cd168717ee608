package semicomp.frailty;

import semicomp.numeric.Convergence;
import semicomp.numeric.Squarem;
import semicomp.proportional.CoxStack;
import semicomp.proportional.ProportionalHazard;

/**
 * Maximises the likelihood of Cox models that share a frailty of a given law. A state is that of a
 * {@link CoxStack}.
 */
interface FixedVariance {
  /** A state near the given hazards. */
  double[] stateAfter(ProportionalHazard[] start);

  void use(Frailty law);

  /** Climbs from a state; the objective is on the scale of the partial likelihood. */
  Squarem.Run solve(double[] from, Convergence convergence);

  /** The same, but it may stop as soon as the {@link #score} is known to about 1%. */
  Squarem.Run solveForScore(double[] from, Convergence convergence);

  /** The step at which it is: a score errs by up to about a tenth of the events times that. */
  static double enoughFor(double score, double events) {
    return Math.min(1e-3, 0.1 * Math.abs(score) / events);
  }

  /** The likelihood's derivative in the variance, where the last climb ended. */
  double score();

  /** The hazards in a state. */
  ProportionalHazard[] hazards(double[] state);

  /** Each subject's weight times posterior mean frailty in a state. */
  double[] riskWeights(double[] state);
}
