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
    AftDesign design, boolean frailty, double smoothing, Convergence convergence) {
  private static final double[] STAGES = {3, 2, 1.4};
  private static final double STAGE_TOLERANCE = 1e-3;

  /** From much lower, the variance can slide to a second solution at zero. */
  private static final double FIRST_VARIANCE = 5;

  /** Fits from Weibull regressions, narrowing the bandwidth in stages. */
  public Estimate fit(double[] weights) {
    AftEm em = new AftEm(design, weights, frailty);
    return solve(em, new AftParameters(em.weibull(), FIRST_VARIANCE, new double[0]), true);
  }

  /** Fits from the coefficients as shown, at the final bandwidth unless {@code staged}. */
  public Estimate fit(double[] weights, double[] start, boolean staged) {
    double[][] coefficients = new double[3][];
    int at = 0;
    for (int k = 0; k < 3; k++) {
      coefficients[k] = Arrays.copyOfRange(start, at, at + design.scalings[k].scale().length);
      at += coefficients[k].length;
    }
    double variance = frailty ? start[at] : 0;
    return solve(
        new AftEm(design, weights, frailty),
        new AftParameters(coefficients, variance, new double[0]),
        staged);
  }

  /** Fits a replicate from the full data's parameters, as the full data were fitted. */
  public Estimate refit(double[] weights, double[] parameters, boolean staged) {
    return solve(new AftEm(design, weights, frailty), AftParameters.unpack(parameters), staged);
  }

  private Estimate solve(AftEm em, AftParameters start, boolean staged) {
    Convergence rough = convergence.at(Math.max(STAGE_TOLERANCE, convergence.tolerance()));
    double[] state = em.toState(start);
    em.smooth(smoothing);
    if (frailty && start.frailties().length == 0) {
      // The coefficients must not react to frailties that do not yet belong to them.
      em.moveFrailtiesOnly(true);
      state = Squarem.solve(em, state, new Convergence(0.01, 100)).point();
      em.moveFrailtiesOnly(false);
    }
    for (int stage = 0; staged && stage < STAGES.length; stage++) {
      em.smooth(STAGES[stage] * smoothing);
      Squarem.Run run = Squarem.solve(em, state, rough);
      // A wide bandwidth can smooth away the maximum altogether.
      state = run.status() == Status.DIVERGED ? state : run.point();
    }
    em.smooth(smoothing);
    return describe(em, Squarem.solve(em, state, convergence));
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
              Vectors.hasTwoValues(design.transitions[k].columns()[a]) ? status : Status.DIVERGED;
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
    em.smooth(smoothing);
    double[] state = em.toState(AftParameters.unpack(parameters));
    double logLikelihood = em.logMarginal(state);
    double[] profiles = new double[3];
    double[] bandwidths = new double[6];
    for (int k = 0; k < 3; k++) {
      double logHazards = em.profile(k).logHazards(em.point(state, k));
      logLikelihood += logHazards;
      profiles[k] = logHazards / weights.length;
      bandwidths[2 * k] = smoothing * design.bandwidths[k].density();
      bandwidths[2 * k + 1] = smoothing * design.bandwidths[k].distribution();
    }
    return new Diagnostics(logLikelihood, profiles, bandwidths);
  }
}
