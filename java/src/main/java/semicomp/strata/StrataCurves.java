package semicomp.strata;

import java.util.Arrays;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;
import semicomp.survival.Cohort;
import semicomp.survival.Horizons;
import semicomp.survival.ModelCurves;
import semicomp.survival.Outcomes;
import semicomp.survival.Ties;

/** Risks, baselines and membership probabilities from a fitted strata model. */
public final class StrataCurves implements ModelCurves {
  /** Dying without illness is the two-stage risk with a gap that is certain to be zero. */
  private static final TwoStageRisk.Baseline AT_ONCE =
      new TwoStageRisk.Baseline(new double[] {0}, new double[] {0, Double.POSITIVE_INFINITY});

  private final double[][] eventTimes;
  private final double longestGap;

  /** Finds where each baseline jumps. */
  public StrataCurves(Cohort cohort) {
    Gaps gaps = Gaps.of(cohort);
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
  @Override
  public double[] baselines(double[] packed, double[] at) {
    StrataParameters parameters = StrataParameters.unpack(packed);
    double[][] values = new double[Block.PROCESSES][];
    Arrays.setAll(values, k -> parameters.hazard(k).baseline(eventTimes[k], at));
    Arrays.setAll(values[1], t -> at[t] > Ties.justAfter(longestGap) ? Double.NaN : values[1][t]);
    return Vectors.join(values);
  }

  @Override
  public double[] each(double[] packed, double[][] covariates, int rows, Horizons horizons) {
    StrataParameters parameters = StrataParameters.unpack(packed);
    double[][] whole = {{1}, {1}, {1}};
    double[][] curves = new double[rows][];
    Arrays.setAll(
        curves,
        i -> curves(parameters, Vectors.select(covariates, new int[] {i}), whole, horizons, true));
    return Vectors.join(curves);
  }

  /** The curves averaged over the sample, each row weighted by its chance of the stratum. */
  @Override
  public double[] average(
      double[] packed, DistinctRows sample, double[] weights, Horizons horizons) {
    return average(packed, sample, weights, horizons, false);
  }

  double[] average(
      double[] packed, DistinctRows sample, double[] weights, Horizons horizons, boolean exact) {
    StrataParameters parameters = StrataParameters.unpack(packed);
    double[] totals = sample.totals(weights);
    double[][] shares = parameters.membership(sample.columns(), sample.count());
    for (double[] share : shares) {
      Vectors.multiply(share, totals, share, 0, totals.length);
      Vectors.scale(share, 1 / Vectors.sum(share));
    }
    return curves(parameters, sample.columns(), shares, horizons, exact);
  }

  /** Four curves for each stratum; NaN for the mixed worlds of the last two, which have none. */
  private double[] curves(
      StrataParameters fit, double[][] x, double[][] shares, Horizons horizons, boolean exact) {
    int rows = shares[0].length;
    TwoStageRisk.Baseline[] base = new TwoStageRisk.Baseline[Block.PROCESSES];
    Arrays.setAll(base, k -> new TwoStageRisk.Baseline(eventTimes[k], fit.hazard(k).cumulative()));
    double[][] curves = new double[12][];
    Arrays.fill(curves, Vectors.filled(horizons.size(), Double.NaN));
    TwoStageRisk always =
        new TwoStageRisk(
            fit.predictor(Block.ALWAYS_ILLNESS, x, rows),
            fit.predictor(Block.ALWAYS_GAP, x, rows),
            shares[0],
            exact);
    for (int world = 0; world < 4; world++) {
      double illnessShift = (world & 1) * fit.lead(Block.ALWAYS_ILLNESS);
      curves[world] =
          always.curve(
              base[0], illnessShift, base[1], (world >> 1) * fit.lead(Block.ALWAYS_GAP), horizons);
    }
    curves[4] =
        new TwoStageRisk(
                fit.predictor(Block.PREVENTED_ILLNESS, x, rows),
                fit.predictor(Block.PREVENTED_GAP, x, rows),
                shares[1],
                exact)
            .curve(base[0], 0, base[1], 0, horizons);
    curves[7] =
        new TwoStageRisk(
                fit.predictor(Block.PREVENTED_DEATH, x, rows), new double[rows], shares[1], exact)
            .curve(base[2], 0, AT_ONCE, 0, horizons);
    TwoStageRisk never =
        new TwoStageRisk(
            fit.predictor(Block.NEVER_DEATH, x, rows), new double[rows], shares[2], exact);
    curves[8] = never.curve(base[2], 0, AT_ONCE, 0, horizons);
    curves[11] = never.curve(base[2], fit.lead(Block.NEVER_DEATH), AT_ONCE, 0, horizons);
    return Vectors.join(curves);
  }

  /** By stratum, each row's probability of membership given its covariates. */
  public static double[][] membership(double[] packed, double[][] covariates, int rows) {
    return StrataParameters.unpack(packed).membership(covariates, rows);
  }

  /** The same given also its arm and what happened to it. */
  public double[][] posterior(
      double[] packed, double[][] covariates, int[] arm, Outcomes outcomes) {
    StrataParameters fit = StrataParameters.unpack(packed);
    double[][] odds = fit.logOdds(covariates, arm.length);
    for (int k = 0; k < Block.PROCESSES; k++) {
      double[] cumulative = fit.hazard(k).cumulative();
      for (Block block : Block.pair(k)) {
        double[] predictor = fit.predictor(block, covariates, arm.length);
        for (int i = 0; i < arm.length; i++) {
          boolean ill = outcomes.ill()[i];
          boolean dead = outcomes.dead()[i];
          if (!Block.possible(block.stratum, arm[i], ill, dead)) {
            odds[block.stratum][i] = Double.NEGATIVE_INFINITY;
          } else if (block.covers(k, arm[i], ill, dead)) {
            double time =
                k == 1
                    ? Ties.justAfter(outcomes.end()[i]) - outcomes.onset()[i]
                    : outcomes.onset()[i];
            double log = predictor[i] + (block.byArm ? arm[i] * fit.lead(block) : 0);
            double hazard = cumulative[Ties.countThrough(eventTimes[k], time)] * Math.exp(log);
            odds[block.stratum][i] += ((k == 0 ? ill : dead) ? log : 0) - hazard;
          }
        }
      }
    }
    return StrataParameters.normalise(odds);
  }
}
