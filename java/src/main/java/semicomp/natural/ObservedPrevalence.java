package semicomp.natural;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.cohort.TimedSpells;
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.Counts;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Estimator;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Increments;
import semicomp.multistate.Regime;
import semicomp.multistate.StateModel;
import semicomp.multistate.Worlds;
import semicomp.numeric.Vectors;

/**
 * Deng, Wang and Zhou's Theorem 1 for a cohort that is followed from the start (docs/methods.md,
 * section 6). The living die by the share (1 - w) d0 + w d1, where w is the share ill among one
 * arm's subjects at risk and the shares that die are another's. That makes a model of two states,
 * with an "arm" for each world. Drawing w from the arm's own censored regime gives the same in
 * twice the time.
 */
final class ObservedPrevalence {
  private static final StateModel ALIVE_OR_DEAD =
      new StateModel(
          2, List.of(new StateModel.CountingProcess(0, List.of(new StateModel.Transition(0, 1)))));

  private final JumpTimes times;

  /** By arm and then state, healthy or ill: the risk sets at the deaths of all arms. */
  private final List<RiskSets> sets = new ArrayList<>();

  private final Worlds wanted;
  private final List<Integer> arms;

  ObservedPrevalence(AalenJohansen hazards, Cohort cohort, Levels levels, Worlds wanted) {
    this.wanted = wanted;
    arms = wanted.map(Worlds.World::death).stream().distinct().toList();
    TimedSpells alive = cohort.alive();
    times = new JumpTimes(alive, levels);
    int[] ranks = times.place(alive.spells()).eventRanks();
    for (int k = 0; k < 2 * arms.size(); k++) {
      Spells spells = hazards.spells(arms.get(k / 2), IllnessDeathStates.DEATH + k % 2);
      sets.add(new RiskSets(times.place(spells), ranks, true));
    }
  }

  static Estimands estimand(Worlds worlds) {
    return new Estimands(
        IntStream.range(0, worlds.size()).mapToObj(Regime::new).toList(), new double[] {0, 1});
  }

  Estimated fit(double[] weights) {
    List<Increments> states =
        sets.stream()
            .map(
                own -> {
                  double[] bySpell = Vectors.select(weights, own.spells().subject());
                  return new Increments(own, own.spells().subject(), bySpell, bySpell, false);
                })
            .toList();
    IntFunction<List<Increments>> ofArm =
        arm -> states.subList(2 * arms.indexOf(arm), 2 * arms.indexOf(arm) + 2);
    List<World> worlds =
        wanted.map(own -> new World(ofArm.apply(own.illness()), ofArm.apply(own.death())));
    List<double[]> jumps = worlds.stream().map(World::jumps).toList();
    return new Estimated(
        new FittedModel(ALIVE_OR_DEAD, jumps.stream().map(own -> Hazard.of(times, own)).toList()),
        () ->
            IntStream.range(0, worlds.size())
                .mapToObj(k -> worlds.get(k).estimator(jumps.get(k)))
                .toList());
  }

  /** Each list holds an arm's healthy and ill: those who lend w, and those whose deaths count. */
  private static final class World {
    private final List<Increments> lending;
    private final List<Increments> dying;

    // By time: the lenders at risk, their w, and the share that dies.
    private final double[] living;
    private final double[] ill;
    private final double[] shares;

    World(List<Increments> lending, List<Increments> dying) {
      this.lending = lending;
      this.dying = dying;
      ill = lending.get(1).atRisk().clone();
      living = lending.get(0).atRisk().clone();
      shares = dying.get(0).shares().clone();
      double[] ofIll = dying.get(1).shares();
      for (int j = 0; j < ill.length; j++) {
        living[j] += ill[j];
        ill[j] = Vectors.ratio(ill[j], living[j]);
        shares[j] += ill[j] * (ofIll[j] - shares[j]);
      }
    }

    double[] jumps() {
      double[] jumps = new double[shares.length];
      for (int j = 0; j < jumps.length; j++) {
        jumps[j] = Increments.jump(Math.min(1, shares[j]));
      }
      return jumps;
    }

    /** By the chain rule, through each state's share that dies, E / S, and its part in w. */
    Estimator estimator(double[] jumps) {
      Counts whole = Counts.NONE;
      for (int state = 0; state < 2; state++) {
        Increments own = dying.get(state);
        double[] byEvents = new double[jumps.length];
        double[] byDying = new double[jumps.length];
        double[] byLending = own == lending.get(state) ? byDying : new double[jumps.length];
        for (int j = 0; j < jumps.length; j++) {
          if (jumps[j] > 0 && Double.isFinite(jumps[j])) {
            double share = shares[j];
            double byShare = 1 / ((1 - share) * jumps[j]);
            byEvents[j] =
                Vectors.ratio(byShare * (state == 1 ? ill[j] : 1 - ill[j]), own.atRisk()[j]);
            byDying[j] = -byEvents[j] * own.shares()[j];
            byLending[j] += Vectors.ratio(byShare * (own.shares()[j] - share), living[j]);
          }
        }
        whole = whole.plus(own.throughEvents(byEvents)).plus(own.throughAtRisk(byDying));
        if (byLending != byDying) {
          whole = whole.plus(lending.get(state).throughAtRisk(byLending));
        }
      }
      return whole;
    }
  }
}
