package semicomp.inference;

import java.util.Arrays;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.numeric.Vectors;

/** Compares the arms on one transition. Each statistic is NaN if the arms never meet at risk. */
public final class LogRank {
  private static final double NO_INFORMATION = 1e-12;

  private final RiskSets sets;
  private final int[] arm;
  private final double[] weights;
  private final double[] events;
  private final double[] atRisk;
  private final double[] treatedShare;
  private final double score;

  /** Sums the risk sets of the given spells. */
  public LogRank(Spells spells, int[] arm, double[] weights) {
    this.arm = arm;
    this.weights = Vectors.select(weights, spells.subject());
    sets = new RiskSets(spells);
    events = new double[sets.size()];
    atRisk = new double[sets.size()];
    treatedShare = new double[sets.size()];
    double[] treated = new double[spells.size()];
    Arrays.setAll(treated, r -> this.weights[r] * arm[spells.subject()[r]]);
    sets.sumEvents(this.weights, events);
    sets.sumAtRisk(this.weights, atRisk, true);
    sets.sumAtRisk(treated, treatedShare, true);
    Arrays.setAll(treatedShare, j -> treatedShare[j] / atRisk[j]);
    score =
        Vectors.sum(Vectors.select(treated, sets.eventSpells()))
            - Vectors.dot(events, treatedShare);
  }

  /** The chi-square with the hypergeometric variance, for unit weights. */
  public double classical() {
    double variance = 0;
    for (int j = 0; j < events.length; j++) {
      if (atRisk[j] > 1) {
        double share = treatedShare[j];
        variance += events[j] * share * (1 - share) * (atRisk[j] - events[j]) / (atRisk[j] - 1);
      }
    }
    return statistic(variance);
  }

  /** The chi-square whose variance is the sum of the clusters' squared score residuals. */
  public double robust(Clusters clusters) {
    Spells spells = sets.spells();
    double[] jumps = new double[sets.size()];
    double[] work = new double[sets.size() + 1];
    double[] hazard = new double[spells.size()];
    double[] expected = new double[spells.size()];
    Arrays.setAll(jumps, j -> events[j] / atRisk[j]);
    sets.sumOverSpells(jumps, hazard, work, false);
    Vectors.multiply(jumps, treatedShare, jumps, 0, jumps.length);
    sets.sumOverSpells(jumps, expected, work, false);
    double[] residuals = new double[arm.length];
    for (int r = 0; r < spells.size(); r++) {
      int z = arm[spells.subject()[r]];
      double observed = spells.event()[r] ? z - treatedShare[sets.lastTime(r)] : 0;
      residuals[spells.subject()[r]] += weights[r] * (observed - z * hazard[r] + expected[r]);
    }
    double[] totals = clusters.totals(residuals);
    return statistic(Vectors.dot(totals, totals));
  }

  private double statistic(double variance) {
    return variance > NO_INFORMATION ? score * score / variance : Double.NaN;
  }
}
