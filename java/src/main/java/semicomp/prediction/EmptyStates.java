package semicomp.prediction;

import semicomp.cohort.ArmRates;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.TimedSpells;
import semicomp.cohort.TransitionShares;
import semicomp.numeric.Vectors;

/**
 * Finds where a mixed world puts subjects in a state in which the arm that decides their deaths has
 * nobody. The data then say nothing of that hazard, whatever a model makes of it.
 */
public final class EmptyStates {
  /** How much risk an empty state may hide before the user is told. */
  private static final double MARGIN = 0.05;

  private EmptyStates() {}

  /**
   * For the four worlds that borrow the hazard of illness and then the four that borrow its
   * prevalence: the first time at which the other arm's hazard, in place of zero, would add more
   * than the margin to the risk; else infinity.
   */
  public static double[] firstUnsupported(
      Cohort cohort, double[] weights, Clock clock, double from) {
    ArmRates[] arms = {new ArmRates(cohort, weights, 0), new ArmRates(cohort, weights, 1)};
    double[] first = Vectors.filled(8, Double.POSITIVE_INFINITY);
    int start = cohort.firstAfter(from);
    if (clock == Clock.RESET) {
      TimedSpells gaps = cohort.transitions(clock).deathAfter();
      for (int z = 0; z < 2; z++) {
        TransitionShares after =
            new TransitionShares(gaps.spells(), gaps.times().length, cohort.arm(), z, weights);
        first[1 + z] =
            firstPastGaps(cohort.times(), start, arms[1 - z], arms[z], after, gaps.times());
      }
      return first;
    }
    for (int world : new int[] {1, 2, 5, 6}) {
      first[world] =
          first(cohort.times(), start, arms[world & 1], arms[(world >> 1) & 1], world >= 4);
    }
    return first;
  }

  /**
   * On the reset clock: when more than the margin is alive past the deciding arm's longest gap, or
   * would have died healthy where that arm has nobody.
   */
  private static double firstPastGaps(
      double[] times,
      int start,
      ArmRates source,
      ArmRates deaths,
      TransitionShares after,
      double[] gaps) {
    double longest = 0;
    double surviving = 1;
    for (int v = 0; v < gaps.length; v++) {
      longest = after.atRisk[v] > 0 ? gaps[v] : longest;
      surviving *= 1 - after.share[v];
    }
    double first = Double.POSITIVE_INFINITY;
    double healthy = 1;
    double fallen = 0;
    double hidden = 0;
    for (int j = start; j < times.length && times[j] < first; j++) {
      fallen += healthy * source.illness[j];
      healthy *= (1 - source.illness[j]) * (1 - deaths.healthyDeath[j]);
      hidden += deaths.healthy[j] == 0 ? healthy * source.healthyDeath[j] : 0;
      if (hidden > MARGIN || fallen * surviving > MARGIN) {
        first = Math.min(first, times[j] + (hidden > MARGIN ? 0 : longest));
      }
    }
    return first;
  }

  private static double first(
      double[] times, int start, ArmRates source, ArmRates deaths, boolean byPrevalence) {
    double[] healthy = {1, 1};
    double[] ill = {0, 0};
    for (int j = start; j < times.length; j++) {
      double prevalence = byPrevalence ? source.prevalence[j] : 0;
      for (int filled = 0; filled < 2; filled++) {
        double fromHealthy =
            (filled == 1 && deaths.healthy[j] == 0 ? source : deaths).healthyDeath[j];
        double fromIll = (filled == 1 && deaths.ill[j] == 0 ? source : deaths).illDeath[j];
        double fallen = byPrevalence ? 0 : healthy[filled] * source.illness[j];
        double dying = (1 - prevalence) * fromHealthy + prevalence * fromIll;
        healthy[filled] = (healthy[filled] - fallen) * (1 - dying);
        ill[filled] = (ill[filled] + fallen) * (1 - fromIll);
      }
      if (healthy[0] + ill[0] - healthy[1] - ill[1] > MARGIN) {
        return times[j];
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
