package semicomp.aft;

import java.util.Arrays;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Squarem;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * Solves Kats and Gorfine's estimating equations. They can have several solutions, and which one an
 * iteration finds depends on its start unless the bandwidth is narrowed in stages.
 */
public record AftModel(
    AftDesign design, boolean frailty, double[] smoothing, Convergence convergence) {
  private static final double[] STAGES = {3, 2, 1.4};
  private static final double STAGE_TOLERANCE = 1e-3;

  /** The stages only find a start, so their hazards can be smoother, which is much quicker. */
  private static final double STAGE_HAZARD_SMOOTHING = 0.08;

  /**
   * A replicate starts near its solution, and after this many passes only the variance creeps on.
   */
  private static final int REPLICATE_STAGE_PASSES = 12;

  /** From much lower, the variance can slide to a second solution at zero. */
  private static final double FIRST_VARIANCE = 5;

  /** Fits from Weibull regressions, narrowing the bandwidth in stages. */
  public Estimate fit(double[] weights) {
    AftEm em = new AftEm(design, weights, frailty);
    return inStages(em, fresh(em, em.weibull()), convergence.maxPasses());
  }

  /** Fits at the final bandwidth alone, from coefficients and a variance in the order shown. */
  public Estimate fit(double[] weights, double[] start) {
    double[][] coefficients = new double[3][];
    int at = 0;
    for (int k = 0; k < 3; k++) {
      coefficients[k] = Arrays.copyOfRange(start, at, at + design.scalings[k].scale().length);
      at += coefficients[k].length;
    }
    return from(weights, new AftParameters(coefficients, frailty ? start[at] : 0, new double[0]));
  }

  Estimate from(double[] weights, AftParameters start) {
    AftEm em = new AftEm(design, weights, frailty);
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
  public Estimate refit(double[] weights, double[] parameters, boolean staged) {
    AftEm em = new AftEm(design, weights, frailty);
    double[] state = em.toState(AftParameters.unpack(parameters));
    if (staged) {
      return inStages(em, state, REPLICATE_STAGE_PASSES);
    }
    em.smooth(smoothing, AftDesign.HAZARD_SMOOTHING);
    return describe(em, Squarem.solve(em, state, convergence));
  }

  /**
   * Only the coefficients pass from the stages to the final EM, which starts as the paper's does.
   */
  Estimate inStages(AftEm em, double[] start, int stagePasses) {
    Convergence rough =
        new Convergence(Math.max(STAGE_TOLERANCE, convergence.tolerance()), stagePasses);
    double[] state = start;
    for (double stage : STAGES) {
      em.smooth(Arrays.stream(smoothing).map(own -> stage * own).toArray(), STAGE_HAZARD_SMOOTHING);
      Squarem.Run run = Squarem.solve(em, state, rough);
      // A wide bandwidth can smooth away the maximum altogether.
      state = run.status() == Status.DIVERGED ? state : run.point();
    }
    em.smooth(smoothing, AftDesign.HAZARD_SMOOTHING);
    return describe(em, Squarem.solve(em, fresh(em, em.read(state).coefficients()), convergence));
  }

  static double[] fresh(AftEm em, double[][] coefficients) {
    return em.toState(new AftParameters(coefficients, FIRST_VARIANCE, new double[0]));
  }

  private Estimate describe(AftEm em, Squarem.Run run) {
    AftParameters parameters = em.read(run.point());
    Status status = run.status();
    double[][] shown = new double[4][];
    for (int k = 0; k < 3; k++) {
      double[] point = em.point(run.point(), k);
      boolean[] unbounded =
          status == Status.CONVERGED ? em.profile(k).unbounded(point) : new boolean[point.length];
      boolean away = em.runsOff(run.point(), k);
      shown[k] = Vectors.filled(parameters.coefficients()[k].length, Double.NaN);
      for (int a = 0; a < point.length; a++) {
        int column = design.kept[k][a];
        shown[k][column] = parameters.coefficients()[k][column];
        if (unbounded[a] || (away && Math.abs(point[a]) > Vectors.maxAbs(point) / 4)) {
          shown[k][column] = Math.copySign(Double.POSITIVE_INFINITY, point[a]);
          status =
              Vectors.isCategorical(design.transitions[k].columns()[a]) ? status : Status.DIVERGED;
        }
      }
    }
    shown[3] = frailty ? new double[] {parameters.variance()} : new double[0];
    return new Estimate(Vectors.join(shown), parameters.pack(), status);
  }

  /**
   * What describes a solution besides its parameters.
   *
   * @param profiles equation 11 or 12 for each transition
   * @param bandwidths for each transition, that of the density and then of the distribution
   *     function
   */
  public record Diagnostics(double logLikelihood, double[] profiles, double[] bandwidths) {}

  /** The diagnostics of a solution. */
  public Diagnostics diagnose(double[] weights, double[] parameters) {
    AftEm em = new AftEm(design, weights, frailty);
    em.smooth(smoothing, AftDesign.HAZARD_SMOOTHING);
    double[] state = em.toState(AftParameters.unpack(parameters));
    double logLikelihood = em.logMarginal(state);
    double[] profiles = new double[3];
    double[] bandwidths = new double[6];
    for (int k = 0; k < 3; k++) {
      double logHazards = em.profile(k).logHazards(em.point(state, k));
      logLikelihood += logHazards;
      profiles[k] = logHazards / weights.length;
      bandwidths[2 * k] = smoothing[k] * design.bandwidths[k].density();
      bandwidths[2 * k + 1] = smoothing[k] * design.bandwidths[k].distribution();
    }
    return new Diagnostics(logLikelihood, profiles, bandwidths);
  }
}
