package semicomp.strata;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.inference.Clusters;
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.numeric.Parallel;

/**
 * Compares the arms' Aalen-Johansen incidences of illness. If treatment makes nobody susceptible,
 * it cannot raise the chance of ever falling ill.
 *
 * @param time the last time at which each arm has ten healthy at risk; NaN if there is none
 * @param variance the infinitesimal jackknife's, of the difference
 */
record Monotonicity(double time, double control, double treated, double variance) {
  private static final int AT_RISK = 10;

  /** Compares the arms under the given case weights. */
  static Monotonicity of(Cohort cohort, double[] weights, Clusters clusters) {
    int last = Math.min(lastRank(cohort, 0), lastRank(cohort, 1));
    if (last < 0) {
      return new Monotonicity(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    Horizons horizon = new Horizons(new double[] {cohort.times()[last]}, false);
    Estimated fit =
        new AalenJohansen(
                IllnessDeathStates.histories(cohort, Clock.STUDY, false, Causes.ONE),
                2,
                Levels.single(cohort.size()))
            .fit(weights);
    Estimands arms =
        IllnessDeathStates.Outcome.ILLNESS.under(
            List.of(IllnessDeathStates.world(0, 0), IllnessDeathStates.world(1, 1)));
    double[] difference = new double[cohort.size()];
    double[] risks =
        new Influence(fit, horizon, Accuracy.EXACT, cohort.size())
            .onEach(
                arms,
                Population.ALIKE,
                Parallel.NONE,
                (first, t, influence) ->
                    Arrays.setAll(difference, i -> influence[1][i] - influence[0][i]));
    return new Monotonicity(horizon.last(), risks[0], risks[1], clusters.variance(difference));
  }

  private static int lastRank(Cohort cohort, int arm) {
    int[] exits =
        IntStream.range(0, cohort.size())
            .filter(i -> cohort.arm()[i] == arm)
            .map(i -> cohort.illness().rank()[i])
            .sorted()
            .toArray();
    return exits.length < AT_RISK ? -1 : exits[exits.length - AT_RISK];
  }
}
