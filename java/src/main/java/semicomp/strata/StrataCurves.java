package semicomp.strata;

import static semicomp.strata.StrataBlock.ALWAYS;
import static semicomp.strata.StrataBlock.DEATH;
import static semicomp.strata.StrataBlock.GAP;
import static semicomp.strata.StrataBlock.ILLNESS;
import static semicomp.strata.StrataBlock.NEVER;
import static semicomp.strata.StrataBlock.PREVENTED;

import java.util.Arrays;
import semicomp.cohort.Cohort;
import semicomp.cohort.IllnessGaps;
import semicomp.cohort.Ties;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;
import semicomp.prediction.Outcomes;

/** Risks, baselines and membership probabilities from a fitted strata model. */
final class StrataCurves {
  /** Dying without illness is the two-stage risk with a gap that is certain to be zero. */
  private static final TwoStageRisk.Baseline AT_ONCE =
      new TwoStageRisk.Baseline(new double[] {0}, new double[] {0, Double.POSITIVE_INFINITY});

  private final double[][] eventTimes;
  private final double longestGap;

  /** Finds where each baseline jumps. */
  StrataCurves(Cohort cohort) {
    IllnessGaps gaps = IllnessGaps.of(cohort);
    eventTimes =
        new double[][] {
          Vectors.select(cohort.times(), cohort.illness().distinctRanks(i -> true)),
          gaps.eventTimes(),
          Vectors.select(
              cohort.times(), cohort.death().distinctRanks(i -> !cohort.illness().seen()[i]))
        };
    longestGap = gaps.times()[gaps.times().length - 1];
  }

  /** The baselines of illness, gap and death; NaN past the longest gap. */
  double[] baselines(StrataParameters parameters, double[] at) {
    double[][] values = new double[StrataBlock.PROCESSES][];
    Arrays.setAll(values, k -> parameters.hazard(k).baseline(eventTimes[k], at));
    Arrays.setAll(
        values[GAP], t -> at[t] > Ties.justAfter(longestGap) ? Double.NaN : values[GAP][t]);
    return Vectors.join(values);
  }

  /** The curves of one row of covariates after another. */
  double[] each(StrataParameters parameters, double[][] covariates, int rows, Horizons horizons) {
    double[][] whole = {{1}, {1}, {1}};
    TwoStageRisk.Baseline[] base = steps(parameters);
    double[][] curves = new double[rows][];
    Arrays.setAll(
        curves,
        i ->
            curves(
                parameters,
                base,
                Vectors.select(covariates, new int[] {i}),
                whole,
                horizons,
                true));
    return Vectors.join(curves);
  }

  /** The curves averaged over the sample, each row weighted by its chance of the stratum. */
  double[] average(
      StrataParameters parameters, DistinctRows sample, double[] weights, Horizons horizons) {
    return average(parameters, sample, weights, horizons, false);
  }

  double[] average(
      StrataParameters parameters,
      DistinctRows sample,
      double[] weights,
      Horizons horizons,
      boolean exact) {
    double[] totals = sample.totals(weights);
    double[][] shares = parameters.membership(sample.columns(), sample.count());
    for (double[] share : shares) {
      Vectors.multiply(share, totals, share, 0, totals.length);
      Vectors.scale(share, 1 / Vectors.sum(share));
    }
    return curves(parameters, steps(parameters), sample.columns(), shares, horizons, exact);
  }

  private TwoStageRisk.Baseline[] steps(StrataParameters fit) {
    TwoStageRisk.Baseline[] base = new TwoStageRisk.Baseline[StrataBlock.PROCESSES];
    Arrays.setAll(base, k -> new TwoStageRisk.Baseline(eventTimes[k], fit.hazard(k).cumulative()));
    return base;
  }

  /** Four curves for each stratum; NaN for the mixed worlds of the last two, which have none. */
  private double[] curves(
      StrataParameters fit,
      TwoStageRisk.Baseline[] base,
      double[][] x,
      double[][] shares,
      Horizons horizons,
      boolean exact) {
    int rows = shares[ALWAYS].length;
    double[][] curves = new double[12][];
    Arrays.fill(curves, Vectors.filled(horizons.size(), Double.NaN));
    TwoStageRisk always =
        new TwoStageRisk(
            fit.predictor(StrataBlock.ALWAYS_ILLNESS, x, rows),
            fit.predictor(StrataBlock.ALWAYS_GAP, x, rows),
            shares[ALWAYS],
            exact);
    for (int world = 0; world < 4; world++) {
      double illnessShift = (world & 1) * fit.lead(StrataBlock.ALWAYS_ILLNESS);
      curves[world] =
          always.curve(
              base[ILLNESS],
              illnessShift,
              base[GAP],
              (world >> 1) * fit.lead(StrataBlock.ALWAYS_GAP),
              horizons);
    }
    curves[4] =
        new TwoStageRisk(
                fit.predictor(StrataBlock.PREVENTED_ILLNESS, x, rows),
                fit.predictor(StrataBlock.PREVENTED_GAP, x, rows),
                shares[PREVENTED],
                exact)
            .curve(base[ILLNESS], 0, base[GAP], 0, horizons);
    curves[7] =
        new TwoStageRisk(
                fit.predictor(StrataBlock.PREVENTED_DEATH, x, rows),
                new double[rows],
                shares[PREVENTED],
                exact)
            .curve(base[DEATH], 0, AT_ONCE, 0, horizons);
    TwoStageRisk never =
        new TwoStageRisk(
            fit.predictor(StrataBlock.NEVER_DEATH, x, rows),
            new double[rows],
            shares[NEVER],
            exact);
    curves[8] = never.curve(base[DEATH], 0, AT_ONCE, 0, horizons);
    curves[11] = never.curve(base[DEATH], fit.lead(StrataBlock.NEVER_DEATH), AT_ONCE, 0, horizons);
    return Vectors.join(curves);
  }

  /** By stratum, each row's probability of membership given its covariates, arm and history. */
  double[][] posterior(StrataParameters fit, double[][] covariates, int[] arm, Outcomes outcomes) {
    double[][] odds = fit.logOdds(covariates, arm.length);
    for (int k = 0; k < StrataBlock.PROCESSES; k++) {
      double[] cumulative = fit.hazard(k).cumulative();
      for (StrataBlock block : StrataBlock.pair(k)) {
        double[] predictor = fit.predictor(block, covariates, arm.length);
        for (int i = 0; i < arm.length; i++) {
          boolean ill = outcomes.ill()[i];
          boolean dead = outcomes.dead()[i];
          if (!StrataBlock.possible(block.stratum, arm[i], ill, dead)) {
            odds[block.stratum][i] = Double.NEGATIVE_INFINITY;
          } else if (block.covers(k, arm[i], ill, dead)) {
            double time =
                k == GAP
                    ? Ties.justAfter(outcomes.end()[i]) - outcomes.onset()[i]
                    : outcomes.onset()[i];
            double log = predictor[i] + (block.byArm ? arm[i] * fit.lead(block) : 0);
            double hazard = cumulative[Ties.countThrough(eventTimes[k], time)] * Math.exp(log);
            odds[block.stratum][i] += ((k == ILLNESS ? ill : dead) ? log : 0) - hazard;
          }
        }
      }
    }
    return StrataParameters.normalise(odds);
  }
}
