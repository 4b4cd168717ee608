package semicomp.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.GammaFrailty;
import semicomp.inference.CoxVariance;
import semicomp.prediction.IllnessDeath;
import semicomp.prediction.TransitionHazard;

/** Three Cox hazards with a shared gamma frailty (Xu, Kalbfleisch and Tai, 2010). */
final class CoxIllnessDeath {

  /** A system's models are the transitions, in order. */
  private static final ByTransition<Integer> POSITION = new ByTransition<>(0, 1, 2);

  /** With so many runs of a baseline, a prediction's standard error is right to about 0.2%. */
  private static final int RUNS = 20;

  private final ByTransition<JumpTimes> jumpTimes;
  private final Clock clock;

  CoxIllnessDeath(ByTransition<JumpTimes> jumpTimes, Clock clock) {
    this.jumpTimes = jumpTimes;
    this.clock = clock;
  }

  /** The cumulative baseline hazards at the given times, by transition and then level. */
  double[] baselines(CoxSystem.Parameters parameters, double[] at) {
    return ByTransition.NAMES.join(
        t -> parameters.hazards()[POSITION.get(t)].baselines(jumpTimes.get(t), at));
  }

  /** Their variances. */
  double[] baselineVariances(CoxVariance variance, double[] at) {
    return ByTransition.NAMES.join(
        t -> {
          JumpTimes own = jumpTimes.get(t);
          double[] values = new double[own.levels() * at.length];
          for (int k = 0; k < values.length; k++) {
            int level = k / at.length;
            values[k] =
                variance.baselineVariance(
                    POSITION.get(t),
                    own.start(level),
                    Ties.countThrough(own.times(level), at[k % at.length]));
          }
          return values;
        });
  }

  /**
   * The jumps of some levels up to the last cut, in runs that end at every cut. A prediction at the
   * cuts leans almost equally on all of a run's jumps, so its variance needs only the runs' totals.
   */
  List<CoxVariance.Run> runs(ByTransition<int[]> levels, double[] cuts) {
    List<CoxVariance.Run> runs = new ArrayList<>();
    for (Transition t : Transition.values()) {
      JumpTimes own = jumpTimes.get(t);
      for (int level : Arrays.stream(levels.get(t)).distinct().toArray()) {
        int[] counts =
            Arrays.stream(cuts).mapToInt(cut -> Ties.countThrough(own.times(level), cut)).toArray();
        long last = Arrays.stream(counts).max().orElse(0);
        int[] ends =
            IntStream.concat(
                    Arrays.stream(counts),
                    IntStream.range(0, RUNS).map(k -> (int) (k * last / RUNS)))
                .sorted()
                .distinct()
                .toArray();
        for (int k = 1; k < ends.length; k++) {
          runs.add(
              new CoxVariance.Run(
                  POSITION.get(t), own.start(level) + ends[k - 1], own.start(level) + ends[k]));
        }
      }
    }
    return runs;
  }

  /** The whole model, for prediction. */
  IllnessDeath model(CoxSystem.Parameters parameters) {
    ByTransition<TransitionHazard> hazards =
        ByTransition.of(
            t -> StepHazard.of(parameters.hazards()[POSITION.get(t)], jumpTimes.get(t)));
    return new IllnessDeath(hazards, new GammaFrailty(parameters.variance()), clock, 0);
  }
}
