package semicomp.natural;

import semicomp.cohort.ArmRates;
import semicomp.cohort.Ties;
import semicomp.prediction.Horizons;

/**
 * A population whose illness follows one arm and whose deaths follow another, carried through time
 * by the product limit (Deng, Wang and Zhou, Theorems 1 and 2). When the prevalence is borrowed,
 * all the living are kept in the healthy state and die at the prevalence-weighted rate.
 */
final class NaturalWorld {
  /** The number of worlds: four under the hazard decomposition, then four under prevalence. */
  static final int COUNT = 8;

  final int illnessArm;
  final int deathArm;
  final boolean byPrevalence;
  final ArmRates illnessRates;
  final ArmRates deathRates;

  NaturalWorld(ArmRates[] arms, int number) {
    illnessArm = number & 1;
    deathArm = (number >> 1) & 1;
    byPrevalence = number >= 4;
    illnessRates = arms[illnessArm];
    deathRates = arms[deathArm];
  }

  /** The share of the healthy who fall ill at time number j. */
  double illness(int j) {
    return byPrevalence ? 0 : illnessRates.illness[j];
  }

  /** The share of those still healthy who die then. */
  double healthyDeath(int j) {
    double prevalence = byPrevalence ? illnessRates.prevalence[j] : 0;
    return (1 - prevalence) * deathRates.healthyDeath[j] + prevalence * deathRates.illDeath[j];
  }

  /** The share of the ill who die then. */
  double illDeath(int j) {
    return deathRates.illDeath[j];
  }

  /** The risk of death, or the area under it, at each horizon. */
  double[] curve(double[] times, Horizons horizons) {
    double[] values = new double[horizons.size()];
    double healthy = 1;
    double ill = 0;
    double dead = 0;
    double moment = 0;
    int j = 0;
    for (int t = 0; t < values.length; t++) {
      for (int end = Ties.countThrough(times, horizons.times()[t]); j < end; j++) {
        double fallen = healthy * illness(j);
        double healthyDeaths = (healthy - fallen) * healthyDeath(j);
        double illDeaths = (ill + fallen) * illDeath(j);
        healthy = Math.max(0, healthy - fallen - healthyDeaths);
        ill = ill + fallen - illDeaths;
        dead += healthyDeaths + illDeaths;
        moment += (healthyDeaths + illDeaths) * times[j];
      }
      values[t] = horizons.value(t, dead, moment);
    }
    return values;
  }
}
