package semicomp.natural;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.RiskSets;
import semicomp.multistate.AalenJohansen;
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
    times = new JumpTimes(cohort.alive(), levels);
    for (int k = 0; k < 2 * arms.size(); k++) {
      sets.add(times.riskSets(hazards.spells(arms.get(k / 2), IllnessDeathStates.DEATH + k % 2)));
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
    return new Estimated(
        new FittedModel(
            ALIVE_OR_DEAD, worlds.stream().map(world -> Hazard.of(times, world.jumps)).toList()),
        () -> worlds.stream().map(World::estimator).toList());
  }

  private static final class World {
    private final List<Increments> lending;
    private final List<Increments> dying;
    private final double[] prevalence;
    private final double[] share;
    private final double[] jumps;

    /** Each list holds an arm's healthy and ill: those who lend w, and those whose deaths count. */
    World(List<Increments> lending, List<Increments> dying) {
      this.lending = lending;
      this.dying = dying;
      double[] healthy = lending.get(0).atRisk();
      double[] ill = lending.get(1).atRisk();
      double[] before = dying.get(0).shares();
      double[] after = dying.get(1).shares();
      prevalence = new double[ill.length];
      share = new double[ill.length];
      jumps = new double[ill.length];
      for (int j = 0; j < jumps.length; j++) {
        prevalence[j] = Vectors.ratio(ill[j], healthy[j] + ill[j]);
        share[j] = before[j] + prevalence[j] * (after[j] - before[j]);
        jumps[j] = -Math.log1p(-Math.min(1, share[j]));
      }
    }

    /** By the chain rule, through the two log shares that die and the two risk sets that make w. */
    Estimator estimator() {
      double[] healthy = lending.get(0).atRisk();
      double[] ill = lending.get(1).atRisk();
      double[] before = dying.get(0).shares();
      double[] after = dying.get(1).shares();
      double[][] slopes = new double[4][jumps.length];
      for (int j = 0; j < jumps.length; j++) {
        if (jumps[j] > 0 && Double.isFinite(jumps[j])) {
          double byShare = 1 / ((1 - share[j]) * jumps[j]);
          double perHead = Vectors.ratio(after[j] - before[j], healthy[j] + ill[j]);
          slopes[0][j] = byShare * (1 - prevalence[j]) * before[j];
          slopes[1][j] = byShare * prevalence[j] * after[j];
          slopes[2][j] = -byShare * prevalence[j] * perHead;
          slopes[3][j] = byShare * (1 - prevalence[j]) * perHead;
        }
      }
      List<Estimator> deaths = dying.stream().map(state -> state.estimator(false)).toList();
      return (byLogJump, byCoefficient, influence) -> {
        double[] own = new double[jumps.length];
        for (int k = 0; k < 2; k++) {
          Vectors.multiply(byLogJump, slopes[k], own, 0, own.length);
          deaths.get(k).addInfluence(own, byCoefficient, influence);
          lending.get(k).addAtRisk(byLogJump, slopes[2 + k], influence);
        }
      };
    }
  }
}
