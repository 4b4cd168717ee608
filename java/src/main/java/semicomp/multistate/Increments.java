package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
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
    for (int r = 0; r < present.length; r++) {
      present[r] = weights[r] > 0 ? 1 : 0;
    }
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

  /**
   * The jump that moves a share: -log(1 - share). Goldberg's (1991, Theorem 4) form is as accurate
   * as {@link Math#log1p}, which Java 17 calls through native code.
   */
  public static double jump(double share) {
    double rest = 1 - share;
    return rest == 1 ? share : -Math.log(rest) * share / (1 - rest);
  }

  /** The product limit's jumps, or Breslow's. */
  public double[] jumps(boolean productLimit) {
    double[] jumps = new double[shares.length];
    for (int j = 0; j < jumps.length; j++) {
      double moved = productLimit ? jump(shares[j]) : shares[j];
      jumps[j] = moved == 0 ? 0 : moved * events[j] / eventRisks[j];
    }
    return jumps;
  }

  /** The derivative of a log jump in log(E / S). */
  public double[] elasticities(boolean productLimit) {
    double[] elasticities = new double[shares.length];
    for (int j = 0; j < shares.length; j++) {
      double q = shares[j];
      elasticities[j] = !productLimit || q == 0 || q == 1 ? 1 : q / ((1 - q) * jump(q));
    }
    return elasticities;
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
  public Counts estimator(boolean productLimit) {
    double[] elastic = elasticities(productLimit);
    Counts own =
        throughEvents(
            (r, j) ->
                Vectors.ratio(weights[r], events[j])
                    + (elastic[j] - 1) * Vectors.ratio(risks[r], eventRisks[j]));
    for (int j = 0; j < elastic.length; j++) {
      elastic[j] = shares[j] == 0 ? 0 : -elastic[j] / atRisk[j];
    }
    return own.plus(throughAtRisk(elastic));
  }

  /** The influence through E on some log jumps, given their derivatives in it. */
  public Counts throughEvents(double[] derivatives) {
    return throughEvents((r, j) -> risks[r] * derivatives[j]);
  }

  /** A spell's influence on the log jump at the time of its event. */
  private interface OwnEvent {
    double influence(int spell, int time);
  }

  private Counts throughEvents(OwnEvent event) {
    int[] spells = sets.eventSpells();
    int[] who = Vectors.select(subjects, spells);
    int[] when = new int[spells.length];
    double[] own = new double[spells.length];
    for (int k = 0; k < own.length; k++) {
      when[k] = sets.lastTime(spells[k]);
      own[k] = event.influence(spells[k], when[k]);
    }
    return new Counts(List.of(new Counts.Events(who, when, own)), List.of());
  }

  /** The influence through S on some log jumps, given their derivatives in it. */
  public Counts throughAtRisk(double[] derivatives) {
    Counts.Exposure exposure = new Counts.Exposure(sets.spans(), subjects, risks);
    return new Counts(List.of(), List.of(new Counts.AtRisk(exposure, derivatives)));
  }
}
