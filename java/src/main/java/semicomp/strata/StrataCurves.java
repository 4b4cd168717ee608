package semicomp.strata;

import static semicomp.strata.StrataBlock.ALWAYS;
import static semicomp.strata.StrataBlock.DEATH;
import static semicomp.strata.StrataBlock.GAP;
import static semicomp.strata.StrataBlock.ILLNESS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.IllnessGaps;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Population;
import semicomp.multistate.Regime;
import semicomp.multistate.Risks;
import semicomp.multistate.Worlds;
import semicomp.numeric.Vectors;
import semicomp.prediction.Outcomes;

/** Risks, baselines and membership probabilities from a fitted strata model. */
final class StrataCurves {
  /** R's names for the strata, by their numbers. */
  static final List<String> STRATA = List.of("always", "prevented", "never");

  /** Which curves are wanted, and how closely. */
  record Request(List<String> strata, Worlds worlds, Horizons horizons, Accuracy accuracy) {}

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
  double[] each(StrataParameters parameters, double[][] covariates, int rows, Request request) {
    double[][] curves = new double[rows][];
    for (int i = 0; i < rows; i++) {
      Population one = Population.of(Vectors.select(covariates, new int[] {i}), new int[1]);
      curves[i] = curves(parameters, request, (stratum, risks) -> risks.each(one));
    }
    return Vectors.join(curves);
  }

  /** The curves averaged over the sample, each subject weighted by their chance of the stratum. */
  double[] average(
      StrataParameters parameters,
      double[][] covariates,
      Population sample,
      double[] weights,
      Request request) {
    double[][] shares = parameters.membership(covariates, weights.length);
    Arrays.stream(shares)
        .forEach(share -> Vectors.multiply(share, weights, share, 0, weights.length));
    return curves(
        parameters,
        request,
        (stratum, risks) -> {
          double[] values = risks.average(sample, shares[stratum]);
          return Vectors.sum(shares[stratum]) > 0
              ? values
              : Vectors.filled(values.length, Double.NaN);
        });
  }

  /**
   * Gao, Xia and Chan's equations 2.5 to 2.10, with probability conserved. Only those who fall ill
   * in either arm have mixed worlds; the others' are NaN.
   */
  private double[] curves(
      StrataParameters fit, Request request, BiFunction<Integer, Risks, double[]> mean) {
    List<double[]> curves = new ArrayList<>();
    List<Worlds.World> worlds = request.worlds.list();
    int times = request.horizons.size();
    for (String name : request.strata) {
      int stratum = STRATA.indexOf(name);
      List<Worlds.World> defined =
          worlds.stream().filter(own -> stratum == ALWAYS || own.illness() == own.death()).toList();
      Estimands estimands =
          IllnessDeathStates.Outcome.DEATH.under(
              defined.stream().map(world -> regime(stratum, world)).toList());
      Risks risks = new Risks(model(fit, stratum), estimands, request.horizons, request.accuracy);
      double[] own = mean.apply(stratum, risks);
      for (Worlds.World world : worlds) {
        int at = defined.indexOf(world) * times;
        curves.add(
            at < 0 ? Vectors.filled(times, Double.NaN) : Arrays.copyOfRange(own, at, at + times));
      }
    }
    return Vectors.join(curves.toArray(new double[0][]));
  }

  /** In each world, all of a stratum either fall ill before they die or never do. */
  private static Regime regime(int stratum, Worlds.World world) {
    return StrataBlock.susceptible(stratum, world.illness())
        ? new Regime(world.illness(), Regime.NEVER, world.death())
        : new Regime(Regime.NEVER, world.death(), Regime.NEVER);
  }

  /** A stratum as an illness-death model on the reset clock, without the hazards that it lacks. */
  private FittedModel model(StrataParameters fit, int stratum) {
    List<Hazard> hazards = new ArrayList<>();
    for (int arm = 0; arm < 2; arm++) {
      for (int process : new int[] {ILLNESS, DEATH, GAP}) {
        Hazard hazard = Hazard.of(new JumpTimes(new double[0]), new double[0]);
        for (StrataBlock block : StrataBlock.pair(process)) {
          if (block.stratum == stratum && (block.byArm || arm == (process == DEATH ? 1 : 0))) {
            hazard =
                new Hazard(new JumpTimes(eventTimes[process]), fit.hazard(block, process, arm));
          }
        }
        hazards.add(hazard);
      }
    }
    return new FittedModel(IllnessDeathStates.model(Clock.RESET, false), hazards);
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
