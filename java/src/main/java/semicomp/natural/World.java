package semicomp.natural;

import semicomp.survival.Horizons;
import semicomp.survival.Ties;

/**
 * A population whose illness follows one arm and whose deaths follow another, carried through time
 * by the product limit (Deng, Wang and Zhou, Theorems 1 and 2). When the prevalence is borrowed,
 * all the living are kept in the healthy state and die at the prevalence-weighted rate.
 */
final class World {
  /** The number of worlds: four under the hazard decomposition, then four under prevalence. */
  static final int COUNT = 8;

  final int illnessArm;
  final int deathArm;
  final boolean byPrevalence;
  final ArmRates illnessRates;
  final ArmRates deathRates;

  World(ArmRates[] arms, int number) {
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
    return blend(j, deathRates.healthyDeath[j], deathRates.illDeath[j]);
  }

  private double blend(int j, double fromHealthy, double fromIll) {
    double prevalence = byPrevalence ? illnessRates.prevalence[j] : 0;
    return (1 - prevalence) * fromHealthy + prevalence * fromIll;
  }

  /** The share of the ill who die then. */
  double illDeath(int j) {
    return deathRates.illDeath[j];
  }

  /**
   * The first time at which the risk would be higher by more than the margin if, wherever the death
   * arm has nobody in a state, the other arm's hazard stood in for the zero; else infinity.
   */
  double firstUnsupported(double[] times, double margin) {
    double[] healthy = {1, 1};
    double[] ill = {0, 0};
    for (int j = 0; j < times.length && illnessArm != deathArm; j++) {
      for (int filled = 0; filled < 2; filled++) {
        double fromHealthy =
            (filled == 1 && deathRates.healthy[j] == 0 ? illnessRates : deathRates).healthyDeath[j];
        double fromIll =
            (filled == 1 && deathRates.ill[j] == 0 ? illnessRates : deathRates).illDeath[j];
        double fallen = healthy[filled] * illness(j);
        healthy[filled] = (healthy[filled] - fallen) * (1 - blend(j, fromHealthy, fromIll));
        ill[filled] = (ill[filled] + fallen) * (1 - fromIll);
      }
      if (healthy[0] + ill[0] - healthy[1] - ill[1] > margin) {
        return times[j];
      }
    }
    return Double.POSITIVE_INFINITY;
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
