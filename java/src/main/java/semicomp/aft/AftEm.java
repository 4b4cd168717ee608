package semicomp.aft;

import java.util.Arrays;
import java.util.function.Consumer;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.frailty.Frailty;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Momentum;
import semicomp.numeric.Parallel;
import semicomp.numeric.Squarem;
import semicomp.numeric.Vectors;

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

  /** From further out, a mixture of passes can change which solution is found. */
  private static final double NEAR = 0.01;

  private final AftDesign design;
  private final double[] weights;
  private final boolean frailty;
  private final Parallel parallel;
  private final ByTransition<Part> parts;

  /** Where the log variance stands in the state, after all the coefficients. */
  private final int varianceAt;

  private final double[] hazards;
  private boolean frailtiesOnly;

  /** One transition's workspace, and where its coefficients stand in the state. */
  private static final class Part {
    final AftBlock block;
    final int offset;
    final KernelWeights masses;

    /** Each member's cumulative hazard. */
    final double[] hazards;

    HazardSmoother smoother;
    SmoothProfile profile;

    Part(AftBlock block, int offset, double[] weights) {
      this.block = block;
      this.offset = offset;
      masses = new KernelWeights(block.sample(), weights);
      hazards = new double[block.sample().size()];
    }

    void integrate(double[] state) {
      LogTimeSample sample = block.sample();
      double[] residuals = sample.residuals(point(state));
      HazardSmoother.Cumulative cumulative = smoother.integrate(residuals, masses);
      for (int j = 0; j < hazards.length; j++) {
        double atEntry = sample.delayed() ? cumulative.at(residuals[hazards.length + j]) : 0;
        hazards[j] = Math.max(0, cumulative.at(residuals[j]) - atEntry);
      }
    }

    int end() {
      return offset + block.kept().length;
    }

    double[] point(double[] state) {
      return Arrays.copyOfRange(state, offset, end());
    }

    void place(double[] point, double[] state) {
      System.arraycopy(point, 0, state, offset, point.length);
    }
  }

  AftEm(AftDesign design, double[] weights, boolean frailty, Parallel parallel) {
    this.parallel = parallel;
    this.design = design;
    this.weights = weights;
    this.frailty = frailty;
    hazards = new double[weights.length];
    Part illness = new Part(design.blocks.illness(), 0, weights);
    Part death = new Part(design.blocks.death(), illness.end(), weights);
    parts =
        new ByTransition<>(
            illness, death, new Part(design.blocks.deathAfter(), death.end(), weights));
    varianceAt = parts.deathAfter().end();
  }

  /** Sets the smoothing of each transition's coefficient step, and that of the hazards. */
  void smooth(ByTransition<Double> smoothing, double hazardSmoothing) {
    for (Transition transition : Transition.values()) {
      Part part = parts.get(transition);
      part.smoother = part.block.smoother(hazardSmoothing);
      part.profile =
          new SmoothProfile(
              part.block.sample(),
              part.block.bandwidths().times(smoothing.get(transition)),
              part.masses);
    }
  }

  /** Whether passes leave the coefficients and the variance as they are. */
  void moveFrailtiesOnly(boolean only) {
    frailtiesOnly = only;
  }

  SmoothProfile profile(Transition transition) {
    return parts.get(transition).profile;
  }

  /** The default start's coefficients, on the user's scale. */
  ByTransition<double[]> weibull() {
    return parts.map(part -> part.block.toUser(part.block.sample().start(part.masses)));
  }

  double[] toState(AftParameters parameters) {
    double[] state = new double[varianceAt + (frailty ? 1 + weights.length : 0)];
    for (Transition transition : Transition.values()) {
      parts.get(transition).place(design.point(parameters, transition), state);
    }
    if (frailty) {
      state[varianceAt] = Math.log1p(parameters.variance() / OFFSET);
      for (int i = 0; i < parameters.frailties().length; i++) {
        state[varianceAt + 1 + i] = Math.log(parameters.frailties()[i]);
      }
    }
    return state;
  }

  /** Reads a state, and weighs the risk sets by its frailties. */
  AftParameters read(double[] state) {
    ByTransition<double[]> coefficients = parts.map(part -> part.block.toUser(part.point(state)));
    if (!frailty) {
      return new AftParameters(coefficients, 0, new double[0]);
    }
    double[] frailties = new double[weights.length];
    for (int i = 0; i < frailties.length; i++) {
      frailties[i] = Math.exp(state[varianceAt + 1 + i]);
    }
    parts.list().forEach(part -> part.masses.useFrailties(frailties));
    return new AftParameters(coefficients, variance(state), frailties);
  }

  double[] point(double[] state, Transition transition) {
    return parts.get(transition).point(state);
  }

  private double variance(double[] state) {
    return frailty ? Math.max(0, OFFSET * Math.expm1(state[varianceAt])) : 0;
  }

  @Override
  public boolean ascends() {
    return false;
  }

  @Override
  public double near() {
    return NEAR;
  }

  @Override
  public double apply(double[] from, double[] to) {
    if (!(Vectors.maxAbs(from) < 2 * RUNAWAY)) {
      return Double.NaN;
    }
    double variance = read(from).variance();
    eachPart(
        part -> {
          part.place(part.profile.climb(part.point(from), frailtiesOnly ? 0 : STEPS_PER_PASS), to);
          if (frailty) {
            part.integrate(to);
          }
        });
    if (frailty) {
      sumHazards();
      variance =
          frailtiesOnly ? variance : VarianceStep.next(variance, design.events, hazards, weights);
      GammaFrailty law = new GammaFrailty(variance);
      to[varianceAt] = Math.log1p(variance / OFFSET);
      for (int i = 0; i < weights.length; i++) {
        to[varianceAt + 1 + i] =
            weights[i] > 0 ? Math.log(law.mean(design.events[i], hazards[i])) : 0;
      }
    }
    return 0;
  }

  /**
   * Speeds the variance along while it creeps. The coefficients must stay on their own peaks, and a
   * small variance has a step of its own.
   */
  double[] creep(double[] state, int maxPasses) {
    return Momentum.approach(this, state, varianceAt, point -> variance(point) > 0.5, maxPasses);
  }

  private void eachPart(Consumer<Part> work) {
    parallel.each(parts.list().size(), k -> work.accept(parts.list().get(k)));
  }

  private void sumHazards() {
    Arrays.fill(hazards, 0);
    for (Part part : parts.list()) {
      int[] subjects = part.block.sample().subjects();
      for (int j = 0; j < subjects.length; j++) {
        hazards[subjects[j]] += part.hazards[j];
      }
    }
  }

  boolean runsOff(double[] state, Transition transition) {
    return profile(transition).reach(point(state, transition)) > RUNAWAY;
  }

  @Override
  public boolean runsOff(double objective, double[] next) {
    return variance(next) > LARGEST_VARIANCE
        || Arrays.stream(Transition.values()).anyMatch(transition -> runsOff(next, transition));
  }

  /**
   * The part of the log-likelihood that the cumulative hazards give, with the frailty averaged out.
   */
  double logMarginal(double[] state) {
    GammaFrailty law = new GammaFrailty(read(state).variance());
    Frailty.Posterior posterior = new Frailty.Posterior();
    eachPart(part -> part.integrate(state));
    sumHazards();
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      law.posterior(design.events[i], hazards[i], posterior);
      sum += weights[i] * posterior.logMarginal;
    }
    return sum;
  }
}
