package semicomp.proportional;

import java.util.Arrays;
import semicomp.cohort.RiskSets;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

/**
 * The weighted Cox partial likelihood with delayed entry and Breslow's ties. A spell may count with
 * one weight as an event and another in risk sets, as the EM for a frailty needs. Derivatives cost
 * O(n p^2) and allocate nothing.
 */
public final class CoxLikelihood implements PartialLikelihood {
  /** Linear predictors beyond this would overflow the sums. */
  private static final double EXTREME = 300;

  /** Past this range of linear predictors, running sums would lose too many digits. */
  private static final double WIDE = 12;

  private final CoxDesign design;
  private final RiskSets sets;
  private final double[] predictor;
  private final double[] risk;
  private final double[] eventWeights;
  private final double[] riskWeights;
  private final double[] weightedRisk;
  private final double[] expected;
  private final double[] bySpell;
  private final double[] events;
  private final double[] atRisk;
  private final double[] jumps;
  private final double[] byTime;
  private final double[][] means;
  private double[] point;
  private double mass;
  private double span;
  private boolean extreme;
  private boolean summed;

  /** A workspace that must be weighed and moved before use. */
  public CoxLikelihood(CoxDesign design) {
    this.design = design;
    sets = design.sets();
    int spells = sets.spells().size();
    predictor = new double[spells];
    risk = new double[spells];
    eventWeights = new double[spells];
    riskWeights = new double[spells];
    weightedRisk = new double[spells];
    expected = new double[spells];
    bySpell = new double[spells];
    events = new double[sets.size()];
    atRisk = new double[sets.size()];
    jumps = new double[sets.size()];
    byTime = new double[sets.size() + 1];
    means = new double[design.width()][sets.size()];
  }

  /** Sets each spell's weight, for its event and in risk sets alike. */
  public void weigh(double[] weights) {
    for (int r : sets.eventSpells()) {
      eventWeights[r] = weights[r];
    }
    sets.sumEvents(weights, events);
    mass = Vectors.sum(events);
    System.arraycopy(weights, 0, riskWeights, 0, weights.length);
    summed = false;
  }

  /** Sets the weights in risk sets alone, from a weight per subject. */
  public void weighRisk(double[] subjectWeights) {
    int[] subject = sets.spells().subject();
    for (int r = 0; r < subject.length; r++) {
      riskWeights[r] = subjectWeights[subject[r]];
    }
    summed = false;
  }

  @Override
  public void moveTo(double[] coefficients) {
    if (Arrays.equals(coefficients, point)) {
      return;
    }
    point = coefficients.clone();
    design.predict(point, predictor);
    double lowest = 0;
    double highest = 0;
    for (int r = 0; r < risk.length; r++) {
      double value = predictor[r];
      lowest = value < lowest ? value : lowest;
      highest = value > highest ? value : highest;
      risk[r] = Math.exp(value > EXTREME ? EXTREME : value);
    }
    span = highest - lowest;
    extreme = highest > EXTREME || lowest < -EXTREME;
    summed = false;
  }

  /** Each spell's linear predictor. */
  public double[] predictor() {
    return predictor;
  }

  /** Each spell's hazard ratio. */
  public double[] risk() {
    return risk;
  }

  /** The range of the linear predictors, zero included. */
  public double span() {
    return span;
  }

  /** The weighted number of events at each event time. */
  public double[] events() {
    return events;
  }

  /** Breslow's baseline jumps at the current point and weights. */
  public double[] jumps() {
    if (!summed) {
      Vectors.multiply(riskWeights, risk, weightedRisk, 0, risk.length);
      sets.sumAtRisk(weightedRisk, atRisk, span > WIDE);
      for (int j = 0; j < jumps.length; j++) {
        atRisk[j] = events[j] > 0 ? atRisk[j] : 1;
        jumps[j] = events[j] / atRisk[j];
      }
      summed = true;
    }
    return jumps;
  }

  /** Writes each spell's cumulative hazard under the given baseline jumps. */
  public void cumulativeHazards(double[] baseline, double[] hazards) {
    sets.sumOverSpells(baseline, hazards, byTime, span > WIDE);
    Vectors.multiply(hazards, risk, hazards, 0, risk.length);
  }

  /** Writes, for each event time, the sum over those at risk of a value per spell. */
  public void sumAtRisk(double[] values, double[] sums) {
    sets.sumAtRisk(values, sums, span > WIDE);
  }

  /** The weighted sum of the linear predictors at events. */
  public double eventPredictors() {
    return Vectors.dot(eventWeights, predictor);
  }

  @Override
  public double value() {
    if (extreme && overflows()) {
      return Double.NaN;
    }
    jumps();
    double value = eventPredictors();
    for (int j = 0; j < events.length; j++) {
      value -= events[j] * Math.log(atRisk[j]);
    }
    return value;
  }

  /** An outlier does no harm while it is at risk at no event, or has no event and no hazard. */
  private boolean overflows() {
    for (int r = 0; r < risk.length; r++) {
      if (predictor[r] > EXTREME
          ? riskWeights[r] > 0 && sets.lastTime(r) >= 0
          : predictor[r] < -EXTREME && eventWeights[r] > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void derivatives(double[] gradient, double[][] information) {
    cumulativeHazards(jumps(), expected);
    Vectors.multiply(expected, riskWeights, expected, 0, expected.length);
    double[][] columns = design.columns();
    for (int a = 0; a < columns.length; a++) {
      Cancellation.check();
      int start = design.start()[a];
      int end = design.end()[a];
      double[] mean = means[a];
      Vectors.multiply(weightedRisk, columns[a], bySpell, start, end);
      sets.sumAtRisk(bySpell, start, end, mean, span > WIDE);
      for (int j = 0; j < mean.length; j++) {
        mean[j] /= atRisk[j];
      }
      Vectors.multiply(events, mean, byTime, 0, mean.length);
      Vectors.multiply(expected, columns[a], bySpell, start, end);
      gradient[a] = Vectors.dot(eventWeights, columns[a], start, end) - Vectors.dot(mean, events);
      for (int b = 0; b <= a; b++) {
        int from = Math.max(start, design.start()[b]);
        int to = Math.min(end, design.end()[b]);
        information[a][b] =
            Vectors.dot(bySpell, columns[b], from, to) - Vectors.dot(means[b], byTime);
      }
    }
  }

  @Override
  public void gradient(double[] gradient) {
    cumulativeHazards(jumps(), expected);
    Vectors.multiply(expected, riskWeights, expected, 0, expected.length);
    for (int r = 0; r < bySpell.length; r++) {
      bySpell[r] = eventWeights[r] - expected[r];
    }
    for (int a = 0; a < gradient.length; a++) {
      gradient[a] = Vectors.dot(bySpell, design.columns()[a], design.start()[a], design.end()[a]);
    }
  }

  @Override
  public double[] expected() {
    return expected;
  }

  /** Each spell's weight as an event. */
  double[] eventWeights() {
    return eventWeights;
  }

  @Override
  public double[] scores(int column) {
    double[] x = design.columns()[column];
    double[] drift = new double[jumps.length];
    double[] scores = new double[risk.length];
    Vectors.multiply(jumps(), means[column], drift, 0, drift.length);
    cumulativeHazards(drift, scores);
    Arrays.setAll(scores, r -> riskWeights[r] * scores[r] - expected[r] * x[r]);
    for (int r : sets.eventSpells()) {
      scores[r] += eventWeights[r] * (x[r] - means[column][sets.lastTime(r)]);
    }
    return scores;
  }

  /** What puts a likelihood in the baseline's jumps on the scale of the partial likelihood. */
  public double profileConstant() {
    double constant = 0;
    for (double count : events) {
      constant += count > 0 ? count * (1 - Math.log(count)) : 0;
    }
    return constant;
  }

  /** Each spell's weight in the risk sets. */
  public double[] riskWeights() {
    return riskWeights;
  }

  /**
   * For each event time, -log(1 - p) / q, where q is the share of the risk set's hazard that those
   * with the event have, and p their share among those who are left in its turn. A Breslow jump
   * times this moves the share of a state that the data show, as Kalbfleisch and Prentice's does.
   * It is infinite where all who are left have the event.
   */
  public double[] tieFactors(RiskSets inTurn) {
    jumps();
    double[] factors = new double[events.length];
    double[] present = Arrays.stream(riskWeights).map(weight -> weight > 0 ? 1 : 0).toArray();
    double[] heads = new double[events.length];
    double[] counts = new double[events.length];
    double[] left = new double[events.length];
    inTurn.sumAtRisk(present, heads, false);
    inTurn.sumAtRisk(weightedRisk, left, span > WIDE);
    sets.sumEvents(present, counts);
    sets.sumEvents(weightedRisk, factors);
    for (int j = 0; j < factors.length; j++) {
      double q = Math.min(factors[j] / atRisk[j], 1 - 1e-15);
      factors[j] =
          counts[j] == 0 || q == 0
              ? 1
              : counts[j] == heads[j]
                  ? Double.POSITIVE_INFINITY
                  : -Math.log1p(-Math.min(factors[j] / left[j], 1 - 1e-15)) / q;
    }
    return factors;
  }

  @Override
  public double[] eventMeans(int column) {
    return means[column];
  }

  @Override
  public double mass() {
    return mass;
  }

  @Override
  public double[] reach() {
    return design.reach();
  }
}
