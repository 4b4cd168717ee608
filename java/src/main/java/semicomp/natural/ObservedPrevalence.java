package semicomp.natural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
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

  /** By arm and then state, healthy or ill: the risk sets at the deaths of both arms. */
  private final List<RiskSets> sets = new ArrayList<>();

  ObservedPrevalence(AalenJohansen hazards, Cohort cohort, Levels levels) {
    times = new JumpTimes(cohort.alive(), levels);
    for (int k = 0; k < 4; k++) {
      sets.add(times.riskSets(hazards.spells(k / 2, IllnessDeathStates.DEATH + k % 2)));
    }
  }

  static Estimands worlds() {
    return new Estimands(
        IntStream.range(0, Estimands.WORLDS).mapToObj(Regime::new).toList(), new double[] {0, 1});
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
    List<World> worlds =
        IntStream.range(0, Estimands.WORLDS)
            .mapToObj(
                k ->
                    new World(
                        states.get(k % 2 * 2),
                        states.get(k % 2 * 2 + 1),
                        states.get(k / 2 * 2),
                        states.get(k / 2 * 2 + 1)))
            .toList();
    return new Estimated(
        new FittedModel(
            ALIVE_OR_DEAD, worlds.stream().map(world -> Hazard.of(times, world.jumps())).toList()),
        () -> worlds.stream().map(World::estimator).toList());
  }

  /**
   * From the healthy and the ill of the arm that lends w, and of the arm that decides the deaths.
   */
  private record World(
      Increments healthy, Increments ill, Increments death, Increments deathAfter) {
    double prevalence(int j) {
      return Vectors.ratio(ill.atRisk()[j], healthy.atRisk()[j] + ill.atRisk()[j]);
    }

    double share(int j) {
      return death.shares()[j] + prevalence(j) * (deathAfter.shares()[j] - death.shares()[j]);
    }

    double[] jumps() {
      return IntStream.range(0, ill.atRisk().length)
          .mapToDouble(j -> -Math.log1p(-Math.min(1, share(j))))
          .toArray();
    }

    /** The log jump's derivative in the share, times some factor. */
    private double[] slopes(double[] jumps, IntToDoubleFunction factor) {
      double[] slopes = new double[jumps.length];
      Arrays.setAll(
          slopes,
          j ->
              jumps[j] == 0 || Double.isInfinite(jumps[j])
                  ? 0
                  : factor.applyAsDouble(j) / ((1 - share(j)) * jumps[j]));
      return slopes;
    }

    /** By the chain rule, through the two log shares that die and the two risk sets that make w. */
    Estimator estimator() {
      double[] jumps = jumps();
      IntToDoubleFunction perHead =
          j ->
              Vectors.ratio(
                  deathAfter.shares()[j] - death.shares()[j],
                  healthy.atRisk()[j] + ill.atRisk()[j]);
      List<double[]> slopes =
          List.of(
              slopes(jumps, j -> (1 - prevalence(j)) * death.shares()[j]),
              slopes(jumps, j -> prevalence(j) * deathAfter.shares()[j]),
              slopes(jumps, j -> -prevalence(j) * perHead.applyAsDouble(j)),
              slopes(jumps, j -> (1 - prevalence(j)) * perHead.applyAsDouble(j)));
      List<Estimator> deaths = List.of(death.estimator(false), deathAfter.estimator(false));
      return (byLogJump, byCoefficient, influence) -> {
        double[] own = new double[jumps.length];
        for (int k = 0; k < 2; k++) {
          Vectors.multiply(byLogJump, slopes.get(k), own, 0, own.length);
          deaths.get(k).addInfluence(own, byCoefficient, influence);
          (k == 0 ? healthy : ill).addAtRisk(byLogJump, slopes.get(2 + k), influence);
        }
      };
    }
  }
}
