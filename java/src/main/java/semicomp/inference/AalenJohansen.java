package semicomp.inference;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Ties;
import semicomp.cohort.TransitionShares;

/**
 * One arm's risk of death without a model, for those healthy just after a time (Aalen and Johansen,
 * 1978). It is what every model of the arms is held against.
 */
public final class AalenJohansen {
  private final Cohort cohort;
  private final ByTransition<TransitionShares> shares;
  private final int start;

  /** The chances of being healthy and of being ill just before each rank, and after the last. */
  private final double[] healthy;

  private final double[] ill;

  public AalenJohansen(Cohort cohort, double[] weights, int arm, double from) {
    this.cohort = cohort;
    int ranks = cohort.times().length;
    shares =
        cohort
            .transitions()
            .map(spells -> new TransitionShares(spells, ranks, cohort.arm(), arm, weights));
    start = cohort.firstAfter(from);
    healthy = new double[ranks + 1];
    ill = new double[ranks + 1];
    Arrays.fill(healthy, 0, start + 1, 1);
    for (int j = start; j < ranks; j++) {
      double fallen = healthy[j] * shares.illness().share[j];
      healthy[j + 1] = (healthy[j] - fallen) * (1 - shares.death().share[j]);
      ill[j + 1] = (ill[j] + fallen) * (1 - shares.deathAfter().share[j]);
    }
  }

  /** The risk of death by a time. */
  public double risk(double time) {
    int count = Ties.countThrough(cohort.times(), time);
    return Math.max(0, 1 - healthy[count] - ill[count]);
  }

  /** Each subject's weight times the derivative of that risk in it. */
  public double[] influence(double time) {
    ByTransition<double[]> slopes = ByTransition.of(t -> new double[cohort.times().length]);
    // Each state's chance of death by the time, going back through the ranks.
    double ofHealthy = 0;
    double ofIll = 0;
    for (int j = Ties.countThrough(cohort.times(), time) - 1; j >= start; j--) {
      double fallen = healthy[j] * shares.illness().share[j];
      slopes.death()[j] = (healthy[j] - fallen) * (1 - ofHealthy);
      slopes.deathAfter()[j] = (ill[j] + fallen) * (1 - ofIll);
      ofHealthy += shares.death().share[j] * (1 - ofHealthy);
      ofIll += shares.deathAfter().share[j] * (1 - ofIll);
      slopes.illness()[j] = healthy[j] * (ofIll - ofHealthy);
      ofHealthy += shares.illness().share[j] * (ofIll - ofHealthy);
    }
    double[] influence = new double[cohort.size()];
    ByTransition.NAMES.list().forEach(t -> shares.get(t).addInfluence(slopes.get(t), influence));
    return influence;
  }
}
