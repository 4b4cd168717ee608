package semicomp.multistate;

import java.util.Arrays;
import semicomp.cohort.RiskSets;
import semicomp.numeric.Vectors;

/**
 * The jumps of a baseline hazard at given hazard ratios, and each subject's influence on them
 * (docs/methods.md, section 4). At an event time let D be the weight of the events, E the sum of
 * weight times ratio over them, and S that sum over all at risk. Breslow's jump is D / S. The
 * product limit's is -log(1 - E / S) D / E, which moves the share that the data show.
 */
public final class Increments {
  private final RiskSets sets;
  private final int[] subjects;
  private final double[] weights;
  private final double[] risks;
  private final double[] events;
  private final double[] eventRisks;
  private final double[] atRisk;

  /** E / S, which is exactly 1 where all at risk have the event. */
  private final double[] shares;

  /** From each spell's subject in the cohort, weight, and weight times ratio. */
  public Increments(
      RiskSets sets, int[] subjects, double[] weights, double[] risks, boolean careful) {
    this.sets = sets;
    this.subjects = subjects;
    this.weights = weights;
    this.risks = risks;
    events = new double[sets.size()];
    eventRisks = new double[sets.size()];
    atRisk = new double[sets.size()];
    shares = new double[sets.size()];
    double[] present = new double[weights.length];
    Arrays.setAll(present, r -> weights[r] > 0 ? 1 : 0);
    sets.sumEvents(present, shares);
    sets.sumAtRisk(present, atRisk, false);
    Vectors.addScaled(shares, -1, atRisk);
    sets.sumEvents(weights, events);
    sets.sumEvents(risks, eventRisks);
    sets.sumAtRisk(risks, atRisk, careful);
    for (int j = 0; j < shares.length; j++) {
      atRisk[j] = shares[j] == 0 ? eventRisks[j] : Math.max(atRisk[j], eventRisks[j]);
      shares[j] =
          eventRisks[j] == 0
              ? 0
              : shares[j] == 0 ? 1 : Math.min(1 - 1e-15, eventRisks[j] / atRisk[j]);
    }
  }

  /** S at each event time. */
  public double[] atRisk() {
    return atRisk;
  }

  /** Whether all at risk have the event at a time. */
  public boolean certain(int time) {
    return shares[time] == 1;
  }

  /** The product limit's jumps, or Breslow's. */
  public double[] jumps(boolean productLimit) {
    double[] jumps = new double[shares.length];
    Arrays.setAll(
        jumps,
        j ->
            shares[j] == 0
                ? 0
                : (productLimit ? -Math.log1p(-shares[j]) : shares[j]) * events[j] / eventRisks[j]);
    return jumps;
  }

  /** The derivative of a log jump in log(E / S). */
  private double[] elasticities(boolean productLimit) {
    return Arrays.stream(shares)
        .map(q -> !productLimit || q == 0 || q == 1 ? 1 : -q / ((1 - q) * Math.log1p(-q)))
        .toArray();
  }

  /** The derivative of each log jump in the coefficient of a column with a value per spell. */
  public double[] drift(double[] column, boolean productLimit) {
    double[] products = new double[column.length];
    double[] among = new double[shares.length];
    double[] drift = new double[shares.length];
    Vectors.multiply(risks, column, products, 0, products.length);
    sets.sumEvents(products, among);
    sets.sumAtRisk(products, drift, false);
    double[] elastic = elasticities(productLimit);
    Arrays.setAll(
        drift,
        j ->
            (elastic[j] - 1) * Vectors.ratio(among[j], eventRisks[j])
                - elastic[j] * Vectors.ratio(drift[j], atRisk[j]));
    return drift;
  }

  /** The influence on the jumps while the ratios are held. */
  public Estimator estimator(boolean productLimit) {
    double[] elastic = elasticities(productLimit);
    int[] withEvent = sets.eventSpells();
    double[] own = new double[withEvent.length];
    for (int k = 0; k < own.length; k++) {
      int r = withEvent[k];
      int j = sets.lastTime(r);
      own[k] =
          Vectors.ratio(weights[r], events[j])
              + (elastic[j] - 1) * Vectors.ratio(risks[r], eventRisks[j]);
    }
    Arrays.setAll(elastic, j -> shares[j] == 0 ? 0 : elastic[j] / atRisk[j]);
    return (byLogJump, byCoefficient, influence) -> {
      double[] sums = new double[elastic.length + 1];
      for (int j = 0; j < elastic.length; j++) {
        sums[j + 1] = sums[j] + byLogJump[j] * elastic[j];
      }
      for (int r = 0; r < subjects.length; r++) {
        influence[subjects[r]] -= risks[r] * (sums[sets.lastTime(r) + 1] - sums[sets.firstTime(r)]);
      }
      for (int k = 0; k < own.length; k++) {
        influence[subjects[withEvent[k]]] += own[k] * byLogJump[sets.lastTime(withEvent[k])];
      }
    };
  }
}
