package semicomp.strata;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import semicomp.cohort.Cohort;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Squarem;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/** Climbs the likelihood of Gao, Xia and Chan's model from one start. */
final class StrataModel {
  /** A climb that is this near a known maximum, at this tolerance, need not be finished. */
  private static final double SAME_PLACE = 0.2;

  private static final double ROUGH = 3e-3;

  /** Nor need one that is then this far under a known maximum. */
  private static final double LEFT_BEHIND = 1;

  final StrataDesign design;
  private final double precision;
  private final Convergence convergence;

  /**
   * Where one climb ended.
   *
   * @param points the four regressions' coefficients on the standard scale
   * @param objective the log-likelihood less the prior's penalty
   * @param runaway 1 for each coefficient that drives a diverging predictor, else 0
   */
  record Climb(
      Estimate<StrataParameters> estimate,
      double[][] points,
      double objective,
      double logLikelihood,
      double[] runaway) {}

  /** Sets up the model, with a normal prior of the given precision on standardised coefficients. */
  StrataModel(
      Cohort cohort,
      double[][] covariates,
      double[] weights,
      double precision,
      Convergence convergence) {
    design = new StrataDesign(cohort, covariates, weights);
    this.precision = precision;
    this.convergence = convergence;
  }

  /** Climbs from coefficients on the user's scale, in the order shown. */
  Climb fromCoefficients(double[] weights, double[] coefficients) {
    StrataParameters given =
        new StrataParameters(
            new double[design.width - 1], StrataParameters.split(coefficients), new double[0][]);
    StrataEm em = new StrataEm(design, weights, precision);
    double[] state = start(em, design.toPoints(given.about(design.scaling.centre()).blocks()));
    em.settleBaselines(state);
    return climb(em, state, convergence);
  }

  /** Climbs from standardised coefficients and the paper's equal jumps. */
  Climb fromPoints(double[] weights, double[][] points) {
    StrataEm em = new StrataEm(design, weights, precision);
    return climb(em, start(em, points), convergence);
  }

  /**
   * Fits a replicate from the full data's parameters and, if the full data were searched, from the
   * paper's start and from their rival maxima as well. A replicate's highest maximum is often not
   * the one nearest the full data's, and standard errors that ignore this are too small.
   */
  Estimate<StrataParameters> refit(
      double[] weights,
      StrataParameters parameters,
      boolean searched,
      List<StrataParameters> rivals) {
    StrataEm em = new StrataEm(design, weights, precision);
    Convergence enough = convergence.forReplicates();
    List<Climb> climbs = new ArrayList<>(List.of(climb(em, stateAt(em, parameters), enough)));
    for (int k = 0; searched && k <= rivals.size(); k++) {
      em = new StrataEm(design, weights, precision);
      double[] state =
          k == 0
              ? start(em, new double[StrataBlock.PROCESSES + 1][2 * design.width])
              : stateAt(em, rivals.get(k - 1));
      Squarem.Run rough =
          Squarem.solve(em, state, convergence.at(Math.max(ROUGH, convergence.tolerance())));
      double[] place = Vectors.join(em.points(rough.point()));
      if (climbs.stream()
          .noneMatch(
              known ->
                  rough.objective() < known.objective() - LEFT_BEHIND
                      || Vectors.distance(place, Vectors.join(known.points())) < SAME_PLACE)) {
        climbs.add(climb(em, rough.point(), enough));
      }
    }
    return Collections.max(climbs, Comparator.comparingDouble(Climb::objective)).estimate();
  }

  private double[] stateAt(StrataEm em, StrataParameters parameters) {
    return em.stateAfter(design.toPoints(parameters.blocks()), parameters.jumps());
  }

  double[] start(StrataEm em, double[][] points) {
    double[][] jumps = new double[StrataBlock.PROCESSES][];
    for (int k = 0; k < StrataBlock.PROCESSES; k++) {
      int count = design.processes[k].sets().size();
      jumps[k] = Vectors.filled(count, 1. / count);
    }
    return em.stateAfter(points, jumps);
  }

  private Climb climb(StrataEm em, double[] state, Convergence stop) {
    Squarem.Run run = Squarem.solve(em, state, stop);
    double objective = em.objective(run.point());
    boolean finite = Double.isFinite(objective);
    Status status = finite ? run.status() : Status.DIVERGED;
    double[][] points = em.points(run.point());
    StrataParameters parameters =
        new StrataParameters(design.scaling.centre(), design.toBlocks(points), em.jumps());
    double[] shown = join(parameters.about(new double[design.width - 1]).blocks());
    double[][] dropped = new double[points.length][2 * design.width];
    double[][] runaway = new double[points.length][2 * design.width];
    for (int k = 0; k < points.length; k++) {
      boolean away = em.hasRunOff(k);
      status = away ? Status.DIVERGED : status;
      for (int a = 0; a < points[k].length; a++) {
        dropped[k][a] = em.aliased()[k][a] ? Double.NaN : 0;
        runaway[k][a] = away && Math.abs(points[k][a]) > Vectors.maxAbs(points[k]) / 4 ? 1 : 0;
      }
    }
    Vectors.addScaled(shown, 1, join(design.toBlocks(dropped)));
    objective = finite ? objective : Double.NEGATIVE_INFINITY;
    return new Climb(
        new Estimate<>(shown, parameters, status),
        points,
        objective,
        objective + em.penalty(),
        Arrays.stream(join(design.toBlocks(runaway))).map(Math::signum).toArray());
  }

  private static double[] join(Map<StrataBlock, double[]> blocks) {
    return Vectors.join(blocks.values().toArray(new double[0][]));
  }
}
