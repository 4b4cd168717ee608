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

  /** E / S at each event time, which is exactly 1 where all at risk have the event. */
  public double[] shares() {
    return shares;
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
  public double[] elasticities(boolean productLimit) {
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
    Arrays.setAll(elastic, j -> shares[j] == 0 ? 0 : -elastic[j] / atRisk[j]);
    int[] who = Arrays.stream(withEvent).map(r -> subjects[r]).toArray();
    int[] when = Arrays.stream(withEvent).map(sets::lastTime).toArray();
    return (byLogJump, byCoefficient, influence) -> {
      addAtRisk(byLogJump, elastic, influence);
      for (int k = 0; k < own.length; k++) {
        influence[who[k]] += own[k] * byLogJump[when[k]];
      }
    };
  }

  /** Adds the influence through S on a target whose slopes in S are the products of two vectors. */
  public void addAtRisk(double[] slopes, double[] factors, double[] influence) {
    double[] running = new double[slopes.length + 1];
    double sum = 0;
    for (int j = 0; j < slopes.length; j++) {
      sum += slopes[j] * factors[j];
      running[j + 1] = sum;
    }
    sets.addOverSpells(running, risks, subjects, influence);
  }
}
