package semicomp.aft;

import java.util.Arrays;
import semicomp.numeric.Squarem;
import semicomp.numeric.Vectors;
import semicomp.survival.Frailty;
import semicomp.survival.GammaFrailty;

/**
 * One pass of Kats and Gorfine's kernel-smoothed EM (section 2.3, weighted as in S5). The state is
 * the three transitions' coefficients and, with a frailty, the log of its variance and the log of
 * each subject's posterior mean. No objective rises with every pass.
 */
final class AftEm implements Squarem.Pass {
  /** Added to the variance before its log is taken, so that the state can hold zero. */
  private static final double OFFSET = 0.01;

  private static final double LARGEST_VARIANCE = 100;

  /** A time ratio beyond exp of this is on its way to infinity. */
  private static final double RUNAWAY = 50;

  private static final int STEPS_PER_PASS = 10;

  private final AftDesign design;
  private final double[] weights;
  private final boolean frailty;
  private final int[] offset = new int[4];
  private final Masses[] masses = new Masses[3];
  private final HazardSmoother[] smoothers = new HazardSmoother[3];
  private final SmoothProfile[] profiles = new SmoothProfile[3];
  private final double[] hazards;
  private boolean frailtiesOnly;

  AftEm(AftDesign design, double[] weights, boolean frailty) {
    this.design = design;
    this.weights = weights;
    this.frailty = frailty;
    hazards = new double[weights.length];
    for (int k = 0; k < 3; k++) {
      offset[k + 1] = offset[k] + design.kept[k].length;
      masses[k] = new Masses(design.transitions[k], weights);
    }
  }

  /** Sets the smoothing of each transition's coefficient step, and that of the hazards. */
  void smooth(double[] smoothing, double hazardSmoothing) {
    Arrays.setAll(smoothers, k -> design.smoother(k, hazardSmoothing));
    Arrays.setAll(
        profiles,
        k ->
            new SmoothProfile(
                design.transitions[k], design.bandwidths[k].times(smoothing[k]), masses[k]));
  }

  /** Whether passes leave the coefficients and the variance as they are. */
  void moveFrailtiesOnly(boolean only) {
    frailtiesOnly = only;
  }

  SmoothProfile profile(int k) {
    return profiles[k];
  }

  /** The default start's coefficients, on the user's scale. */
  double[][] weibull() {
    double[][] coefficients = new double[3][];
    Arrays.setAll(
        coefficients, k -> design.toUser(k, Weibull.start(design.transitions[k], masses[k])));
    return coefficients;
  }

  double[] toState(AftParameters parameters) {
    double[] state = new double[offset[3] + (frailty ? 1 + weights.length : 0)];
    for (int k = 0; k < 3; k++) {
      double[] point = design.fromUser(k, parameters.coefficients()[k]);
      System.arraycopy(point, 0, state, offset[k], point.length);
    }
    if (frailty) {
      state[offset[3]] = Math.log1p(parameters.variance() / OFFSET);
      for (int i = 0; i < parameters.frailties().length; i++) {
        state[offset[3] + 1 + i] = Math.log(parameters.frailties()[i]);
      }
    }
    return state;
  }

  /** Reads a state, and weighs the risk sets by its frailties. */
  AftParameters read(double[] state) {
    double[][] coefficients = new double[3][];
    Arrays.setAll(coefficients, k -> design.toUser(k, point(state, k)));
    if (!frailty) {
      return new AftParameters(coefficients, 0, new double[0]);
    }
    double[] frailties = new double[weights.length];
    for (int i = 0; i < frailties.length; i++) {
      frailties[i] = Math.exp(state[offset[3] + 1 + i]);
    }
    Arrays.stream(masses).forEach(mass -> mass.useFrailties(frailties));
    return new AftParameters(coefficients, variance(state), frailties);
  }

  double[] point(double[] state, int k) {
    return Arrays.copyOfRange(state, offset[k], offset[k + 1]);
  }

  private double variance(double[] state) {
    return frailty ? Math.max(0, OFFSET * Math.expm1(state[offset[3]])) : 0;
  }

  @Override
  public boolean ascends() {
    return false;
  }

  @Override
  public double apply(double[] from, double[] to) {
    if (!(Vectors.maxAbs(from) < 2 * RUNAWAY)) {
      return Double.NaN;
    }
    double variance = read(from).variance();
    for (int k = 0; k < 3; k++) {
      double[] point = profiles[k].climb(point(from, k), frailtiesOnly ? 0 : STEPS_PER_PASS);
      System.arraycopy(point, 0, to, offset[k], point.length);
    }
    if (frailty) {
      sumHazards(to);
      variance =
          frailtiesOnly ? variance : VarianceStep.next(variance, design.events, hazards, weights);
      GammaFrailty law = new GammaFrailty(variance);
      to[offset[3]] = Math.log1p(variance / OFFSET);
      for (int i = 0; i < weights.length; i++) {
        to[offset[3] + 1 + i] =
            weights[i] > 0 ? Math.log(law.mean(design.events[i], hazards[i])) : 0;
      }
    }
    return 0;
  }

  private void sumHazards(double[] state) {
    Arrays.fill(hazards, 0);
    for (int k = 0; k < 3; k++) {
      Transition transition = design.transitions[k];
      double[] residuals = transition.residuals(point(state, k));
      HazardSmoother.Cumulative cumulative = smoothers[k].integrate(residuals, masses[k]);
      for (int j = 0; j < transition.size(); j++) {
        double atEntry = transition.delayed() ? cumulative.at(residuals[transition.size() + j]) : 0;
        hazards[transition.subjects()[j]] += Math.max(0, cumulative.at(residuals[j]) - atEntry);
      }
    }
  }

  boolean runsOff(double[] state, int k) {
    return profiles[k].reach(point(state, k)) > RUNAWAY;
  }

  @Override
  public boolean runsOff(double objective, double[] next) {
    return variance(next) > LARGEST_VARIANCE
        || runsOff(next, 0)
        || runsOff(next, 1)
        || runsOff(next, 2);
  }

  /**
   * The part of the log-likelihood that the cumulative hazards give, with the frailty averaged out.
   */
  double logMarginal(double[] state) {
    GammaFrailty law = new GammaFrailty(read(state).variance());
    Frailty.Posterior posterior = new Frailty.Posterior();
    sumHazards(state);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      law.posterior(design.events[i], hazards[i], posterior);
      sum += weights[i] * posterior.logMarginal;
    }
    return sum;
  }
}
