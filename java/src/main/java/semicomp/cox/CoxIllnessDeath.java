package semicomp.cox;

import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.GammaFrailty;
import semicomp.inference.CoxVariance;
import semicomp.prediction.IllnessDeath;
import semicomp.prediction.TransitionHazard;

/** Three Cox hazards with a shared gamma frailty (Xu, Kalbfleisch and Tai, 2010). */
final class CoxIllnessDeath {

  /** A system's models are the transitions, in order. */
  private static final ByTransition<Integer> POSITION = new ByTransition<>(0, 1, 2);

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

  /** The whole model, for prediction. */
  IllnessDeath model(CoxSystem.Parameters parameters) {
    ByTransition<TransitionHazard> hazards =
        ByTransition.of(
            t -> StepHazard.of(parameters.hazards()[POSITION.get(t)], jumpTimes.get(t)));
    return new IllnessDeath(hazards, new GammaFrailty(parameters.variance()), clock, 0);
  }
}
