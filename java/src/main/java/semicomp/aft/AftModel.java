package semicomp.aft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Parallel;
import semicomp.numeric.Squarem;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * Solves Kats and Gorfine's estimating equations. They can have several solutions, and which one an
 * iteration finds depends on its start unless the bandwidth is narrowed in stages.
 */
record AftModel(
    AftDesign design,
    boolean frailty,
    ByTransition<Double> smoothing,
    Convergence convergence,
    Parallel parallel) {
  private static final double[] STAGES = {3, 2, 1.4};
  private static final double STAGE_TOLERANCE = 1e-3;

  /** The stages only find a start, so their hazards can be smoother, which is much quicker. */
  private static final double STAGE_HAZARD_SMOOTHING = 0.08;

  /**
   * A replicate starts near its solution, and a large sample's profiles are smooth. After this many
   * passes of theirs only the variance creeps on.
   */
  private static final int SHORT_STAGE_PASSES = 12;

  private static final int LARGE = 20_000;

  /** From much lower, the variance can slide to a second solution at zero. */
  private static final double FIRST_VARIANCE = 5;

  /** The variance first falls steeply from there, and momentum would carry it on to zero. */
  private static final int FALLING_PASSES = 7;

  /** The same with or without a frailty, and with the transitions shared among some threads. */
  AftModel with(boolean otherFrailty, Parallel threads) {
    return new AftModel(design, otherFrailty, smoothing, convergence, threads);
  }

  AftEm em(double[] weights) {
    return new AftEm(design, weights, frailty, parallel);
  }

  /** Fits from Weibull regressions, narrowing the bandwidth in stages. */
  Estimate<AftParameters> fit(double[] weights) {
    AftEm em = em(weights);
    double[] start = fresh(em, em.weibull());
    return weights.length < LARGE
        ? inStages(em, start)
        : describe(em, Squarem.solve(em, hurried(em, start), convergence));
  }

  Estimate<AftParameters> inStages(AftEm em, double[] start) {
    return describe(
        em, Squarem.solve(em, narrowed(em, start, convergence.maxPasses()), convergence));
  }

  /** Fits at the final bandwidth alone, from coefficients and a variance in the order shown. */
  Estimate<AftParameters> fit(double[] weights, double[] start) {
    List<double[]> blocks = new ArrayList<>();
    int at = 0;
    for (AftBlock block : design.blocks.list()) {
      blocks.add(Arrays.copyOfRange(start, at, at + block.width()));
      at += block.width();
    }
    return from(
        weights,
        new AftParameters(ByTransition.of(blocks), frailty ? start[at] : 0, new double[0]));
  }

  Estimate<AftParameters> from(double[] weights, AftParameters start) {
    AftEm em = em(weights);
    em.smooth(smoothing, AftDesign.HAZARD_SMOOTHING);
    // The coefficients must not react to frailties that do not yet belong to them.
    em.moveFrailtiesOnly(true);
    double[] state = em.toState(start);
    state = Squarem.solve(em, state, new Convergence(0.01, 100)).point();
    em.moveFrailtiesOnly(false);
    return describe(em, Squarem.solve(em, state, convergence));
  }

  /**
   * Fits a replicate from the full data's parameters, through the stages if the full data went
   * through them. At the final bandwidth alone it stops at the solution nearest its start, which
   * understates the default's variance; but the stages would leave a solution that the user chose.
   */
  Estimate<AftParameters> refit(double[] weights, AftParameters parameters, boolean staged) {
    AftEm em = em(weights);
    double[] state = em.toState(parameters);
    if (staged) {
      state = hurried(em, state);
    } else {
      em.smooth(smoothing, AftDesign.HAZARD_SMOOTHING);
    }
    return describe(em, Squarem.solve(em, state, convergence.forReplicates()));
  }

  /** A state near the final solution, by short stages and then with momentum. */
  private double[] hurried(AftEm em, double[] start) {
    double[] state = narrowed(em, start, SHORT_STAGE_PASSES);
    if (!frailty) {
      return state;
    }
    int falling = Math.min(FALLING_PASSES, convergence.maxPasses());
    state = Squarem.solve(em, state, new Convergence(0, falling)).point();
    return em.creep(state, convergence.maxPasses() / 10);
  }

  /**
   * Goes through the stages, and sets the final smoothing. Only the coefficients pass to the final
   * EM, which starts as the paper's does.
   */
  private double[] narrowed(AftEm em, double[] start, int stagePasses) {
    Convergence rough =
        new Convergence(Math.max(STAGE_TOLERANCE, convergence.tolerance()), stagePasses);
    double[] state = start;
    for (double stage : STAGES) {
      em.smooth(smoothing.map(own -> stage * own), STAGE_HAZARD_SMOOTHING);
      Squarem.Run run = Squarem.solve(em, state, rough);
      // A wide bandwidth can smooth away the maximum altogether.
      state = run.status() == Status.DIVERGED ? state : run.point();
    }
    em.smooth(smoothing, AftDesign.HAZARD_SMOOTHING);
    return fresh(em, em.read(state).coefficients());
  }

  static double[] fresh(AftEm em, ByTransition<double[]> coefficients) {
    return em.toState(new AftParameters(coefficients, FIRST_VARIANCE, new double[0]));
  }

  private Estimate<AftParameters> describe(AftEm em, Squarem.Run run) {
    AftParameters parameters = em.read(run.point());
    Status status = run.status();
    double[] shown = new double[0];
    for (Transition transition : Transition.values()) {
      AftBlock block = design.blocks.get(transition);
      double[] point = em.point(run.point(), transition);
      boolean[] unbounded =
          status == Status.CONVERGED
              ? em.profile(transition).unbounded(point)
              : new boolean[point.length];
      boolean away = em.runsOff(run.point(), transition);
      double[] values = Vectors.select(parameters.coefficients().get(transition), block.kept());
      for (int a = 0; a < point.length; a++) {
        if (unbounded[a] || (away && Math.abs(point[a]) > Vectors.maxAbs(point) / 4)) {
          values[a] = Math.copySign(Double.POSITIVE_INFINITY, point[a]);
          status = Vectors.isCategorical(block.sample().columns()[a]) ? status : Status.DIVERGED;
        }
      }
      shown = Vectors.join(shown, block.spread(values, Double.NaN));
    }
    double[] variance = frailty ? new double[] {parameters.variance()} : new double[0];
    return new Estimate<>(Vectors.join(shown, variance), parameters, status);
  }

  /**
   * What describes a solution besides its parameters.
   *
   * @param profiles equation 11 or 12
   */
  record Diagnostics(double logLikelihood, ByTransition<Double> profiles) {}

  /** The diagnostics of a solution. */
  Diagnostics diagnose(double[] weights, AftParameters parameters) {
    AftEm em = em(weights);
    em.smooth(smoothing, AftDesign.HAZARD_SMOOTHING);
    double[] state = em.toState(parameters);
    double logLikelihood = em.logMarginal(state);
    ByTransition<Double> logHazards =
        ByTransition.of(t -> em.profile(t).logHazards(em.point(state, t)));
    for (double value : logHazards.list()) {
      logLikelihood += value;
    }
    return new Diagnostics(logLikelihood, logHazards.map(value -> value / weights.length));
  }
}
