package semicomp.cohort;

/** One arm's weighted risk sets and transition shares at every distinct time. */
public final class ArmRates {
  /** Healthy after the illnesses at this time. */
  public final double[] healthy;

  /** Ill after the illnesses at this time. */
  public final double[] ill;

  /** Healthy just before this time. */
  public final double[] susceptible;

  public final double[] illness;
  public final double[] healthyDeath;
  public final double[] illDeath;
  public final double[] prevalence;

  /** Sums one arm's subjects. */
  public ArmRates(Cohort cohort, double[] weights, int arm) {
    int size = cohort.times().length;
    healthy = new double[size];
    ill = new double[size];
    susceptible = new double[size];
    illness = new double[size];
    healthyDeath = new double[size];
    illDeath = new double[size];
    prevalence = new double[size];
    if (cohort.delayed()) {
      copy(
          cohort
              .transitions()
              .map(spells -> new TransitionShares(spells, size, cohort.arm(), arm, weights)));
      return;
    }
    int[] illCountChange = new int[size];
    for (int i = 0; i < weights.length; i++) {
      if (cohort.arm()[i] != arm || weights[i] == 0) {
        continue;
      }
      int exit = cohort.death().rank()[i];
      double death = cohort.death().seen()[i] ? weights[i] : 0;
      if (cohort.illness().seen()[i]) {
        int onset = cohort.illness().rank()[i];
        illness[onset] += weights[i];
        ill[exit] += weights[i];
        illDeath[exit] += death;
        illCountChange[exit]++;
        if (onset > 0) {
          illCountChange[onset - 1]--;
        }
      } else {
        healthy[exit] += weights[i];
        healthyDeath[exit] += death;
      }
    }
    accumulate(illCountChange);
  }

  private void copy(ByTransition<TransitionShares> shares) {
    for (int j = 0; j < healthy.length; j++) {
      susceptible[j] = shares.illness().atRisk[j];
      illness[j] = shares.illness().share[j];
      healthy[j] = shares.death().atRisk[j];
      healthyDeath[j] = shares.death().share[j];
      ill[j] = shares.deathAfter().atRisk[j];
      illDeath[j] = shares.deathAfter().share[j];
      prevalence[j] = share(ill[j], ill[j] + healthy[j]);
    }
  }

  /** Turns exits and events into risk sets and shares, from the last time to the first. */
  private void accumulate(int[] illCountChange) {
    double healthyLater = 0;
    double illLater = 0;
    int illCount = 0;
    for (int j = healthy.length - 1; j >= 0; j--) {
      illCount += illCountChange[j];
      healthy[j] += healthyLater;
      // The head count keeps an empty risk set at exactly zero whatever the weights' rounding.
      ill[j] = illCount == 0 ? 0 : Math.max(ill[j] + illLater, ill[j]);
      susceptible[j] = healthy[j] + illness[j];
      healthyLater = susceptible[j];
      illLater = ill[j] - illness[j];
      illness[j] = share(illness[j], susceptible[j]);
      healthyDeath[j] = share(healthyDeath[j], healthy[j]);
      illDeath[j] = share(illDeath[j], ill[j]);
      prevalence[j] = share(ill[j], ill[j] + healthy[j]);
    }
  }

  /** A ratio in which an empty risk set gives zero. */
  public static double share(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
  }
}
