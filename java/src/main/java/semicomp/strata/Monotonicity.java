package semicomp.strata;

import java.util.stream.IntStream;
import semicomp.cohort.ArmRates;
import semicomp.cohort.Cohort;
import semicomp.inference.Clusters;
import semicomp.numeric.Vectors;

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
    double[] influence = new double[cohort.size()];
    double control = incidence(cohort, weights, 0, last, influence);
    double treated = incidence(cohort, weights, 1, last, influence);
    double[] totals = clusters.totals(influence);
    return new Monotonicity(cohort.times()[last], control, treated, Vectors.dot(totals, totals));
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

  /** One arm's incidence; writes its subjects' influence on treated minus control. */
  private static double incidence(
      Cohort cohort, double[] weights, int arm, int last, double[] influence) {
    ArmRates rates = new ArmRates(cohort, weights, arm);
    // By time, the chance that whoever is healthy just before it falls ill by the last time.
    double[] ahead = new double[last + 2];
    for (int j = last; j >= 0; j--) {
      ahead[j] =
          rates.illness[j] + (1 - rates.illness[j]) * (1 - rates.healthyDeath[j]) * ahead[j + 1];
    }
    // The derivatives in a subject's weight: for staying healthy before a time, and for leaving.
    double[] stayed = new double[last + 2];
    double[] falling = new double[last + 1];
    double[] dying = new double[last + 1];
    double healthy = 1;
    for (int j = 0; j <= last; j++) {
      double illness = rates.illness[j];
      double death = rates.healthyDeath[j];
      double byIllness =
          ArmRates.share(healthy * (1 - (1 - death) * ahead[j + 1]), rates.susceptible[j]);
      dying[j] = ArmRates.share(-healthy * (1 - illness) * ahead[j + 1], rates.healthy[j]);
      falling[j] = byIllness * (1 - illness);
      stayed[j + 1] = stayed[j] - byIllness * illness - dying[j] * death;
      healthy *= (1 - illness) * (1 - death);
    }
    for (int i = 0; i < influence.length; i++) {
      int exit = cohort.illness().rank()[i];
      if (cohort.arm()[i] == arm) {
        double slope =
            exit > last
                ? stayed[last + 1]
                : cohort.illness().seen()[i]
                    ? stayed[exit] + falling[exit]
                    : stayed[exit + 1] + (cohort.death().seen()[i] ? dying[exit] : 0);
        influence[i] = (2 * arm - 1) * weights[i] * slope;
      }
    }
    return ahead[0];
  }
}
