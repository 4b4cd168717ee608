package semicomp.proportional;

import java.util.Arrays;
import java.util.stream.Stream;
import semicomp.cohort.RiskSets;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

/**
 * Efron's partial likelihood, weighted as the survival package weights it. The k-th of d tied
 * events sees the risk set less k / d of the tied, and counts with their mean weight.
 */
public final class EfronLikelihood implements PartialLikelihood {
  private final CoxLikelihood breslow;
  private final CoxDesign design;
  private final RiskSets sets;
  private final double[] counts;
  private final double[] weightedRisk;
  private final double[] expected;

  /** By time, sums over the tied of mean weight times (k / d)^m over the denominator. */
  private final double[][] linear;

  /** The same over the denominator's square, times the whole risk set. */
  private final double[][] square;

  /** By column and time, its sum among those at risk, and among the tied, over the risk set's. */
  private final double[][] means;

  private final double[][] tiedMeans;

  /** Stands wherever a weighed Breslow likelihood stands, and moves it along. */
  public EfronLikelihood(CoxDesign design, CoxLikelihood breslow) {
    this.design = design;
    this.breslow = breslow;
    sets = design.sets();
    counts = new double[sets.size()];
    sets.sumEvents(
        Arrays.stream(breslow.riskWeights()).map(weight -> weight > 0 ? 1 : 0).toArray(), counts);
    weightedRisk = new double[sets.spells().size()];
    expected = new double[weightedRisk.length];
    linear = new double[2][sets.size()];
    square = new double[3][sets.size()];
    means = new double[design.width()][sets.size()];
    tiedMeans = new double[design.width()][sets.size()];
  }

  /** Efron's likelihood, or Breslow's where no events are tied and the two are one. */
  public static PartialLikelihood of(CoxDesign design, CoxLikelihood breslow) {
    return tied(design) ? new EfronLikelihood(design, breslow) : breslow;
  }

  /** Whether any events share a time. */
  public static boolean tied(CoxDesign design) {
    return design.sets().eventSpells().length > design.sets().size();
  }

  /** Whether ties are so rare that Breslow's maximum, which is cheaper, is a step from this one. */
  public boolean nearBreslow() {
    return sets.size() > 0.99 * sets.eventSpells().length;
  }

  @Override
  public void moveTo(double[] coefficients) {
    breslow.moveTo(coefficients);
  }

  /** By time, the share of the risk set's hazard that the tied have. */
  private double[] tiedShares() {
    double[] shares = new double[counts.length];
    Vectors.multiply(breslow.riskWeights(), breslow.risk(), weightedRisk, 0, weightedRisk.length);
    sets.sumEvents(weightedRisk, shares);
    Arrays.setAll(shares, j -> Math.min(1, shares[j] * inverseRisk(j)));
    return shares;
  }

  private double inverseRisk(int j) {
    return counts[j] > 0 ? breslow.jumps()[j] / breslow.events()[j] : 0;
  }

  @Override
  public double value() {
    double value = breslow.value();
    double[] shares = tiedShares();
    for (int j = 0; j < counts.length; j++) {
      for (int k = 1; k < counts[j]; k++) {
        value -= breslow.events()[j] / counts[j] * Math.log1p(-k / counts[j] * shares[j]);
      }
    }
    return value;
  }

  @Override
  public void derivatives(double[] gradient, double[][] information) {
    sumOverTies(tiedShares());
    double[] hazard = new double[counts.length];
    Arrays.setAll(hazard, j -> linear[0][j] * inverseRisk(j));
    breslow.cumulativeHazards(hazard, expected);
    Vectors.multiply(expected, breslow.riskWeights(), expected, 0, expected.length);
    for (int r : sets.eventSpells()) {
      expected[r] -= weightedRisk[r] * linear[1][sets.lastTime(r)] * inverseRisk(sets.lastTime(r));
    }
    double[] bySpell = new double[expected.length];
    for (int a = 0; a < gradient.length; a++) {
      Cancellation.check();
      double[] column = design.columns()[a];
      Vectors.multiply(weightedRisk, column, bySpell, 0, bySpell.length);
      breslow.sumAtRisk(bySpell, means[a]);
      sets.sumEvents(bySpell, tiedMeans[a]);
      for (int j = 0; j < counts.length; j++) {
        means[a][j] *= inverseRisk(j);
        tiedMeans[a][j] *= inverseRisk(j);
      }
      Vectors.multiply(expected, column, bySpell, 0, bySpell.length);
      gradient[a] = -Vectors.sum(bySpell);
      for (int r : sets.eventSpells()) {
        gradient[a] += breslow.eventWeights()[r] * column[r];
      }
      double[] whole = drift(a, 0);
      double[] tied = drift(a, 1);
      for (int b = 0; b <= a; b++) {
        information[a][b] =
            Vectors.dot(bySpell, design.columns()[b])
                - Vectors.dot(whole, means[b])
                + Vectors.dot(tied, tiedMeans[b]);
      }
    }
  }

  private void sumOverTies(double[] shares) {
    Stream.concat(Arrays.stream(linear), Arrays.stream(square))
        .forEach(sums -> Arrays.fill(sums, 0));
    for (int j = 0; j < counts.length; j++) {
      for (int k = 0; k < counts[j]; k++) {
        double gone = k / counts[j];
        double inverse = 1 / (1 - gone * shares[j]);
        double term = breslow.events()[j] / counts[j] * inverse;
        linear[0][j] += term;
        linear[1][j] += term * gone;
        square[0][j] += term * inverse;
        square[1][j] += term * inverse * gone;
        square[2][j] += term * inverse * gone * gone;
      }
    }
  }

  /** By time, the tied events' hazards times their means of a column, times (k / d)^power. */
  private double[] drift(int column, int power) {
    double[] drift = new double[counts.length];
    Arrays.setAll(
        drift,
        j -> square[power][j] * means[column][j] - square[power + 1][j] * tiedMeans[column][j]);
    return drift;
  }

  @Override
  public double[] expected() {
    return expected;
  }

  @Override
  public double[] eventMeans(int column) {
    double[] mean = new double[counts.length];
    Arrays.setAll(
        mean,
        j ->
            (linear[0][j] * means[column][j] - linear[1][j] * tiedMeans[column][j])
                / breslow.events()[j]);
    return mean;
  }

  @Override
  public double[] scores(int column) {
    double[] x = design.columns()[column];
    double[] whole = drift(column, 0);
    double[] tied = drift(column, 1);
    double[] mean = eventMeans(column);
    double[] scores = new double[x.length];
    Arrays.setAll(whole, j -> whole[j] * inverseRisk(j));
    breslow.cumulativeHazards(whole, scores);
    Arrays.setAll(scores, r -> breslow.riskWeights()[r] * scores[r] - expected[r] * x[r]);
    for (int r : sets.eventSpells()) {
      int j = sets.lastTime(r);
      if (breslow.riskWeights()[r] > 0) {
        scores[r] +=
            breslow.eventWeights()[r] * (x[r] - mean[j])
                - weightedRisk[r] * tied[j] * inverseRisk(j);
      }
    }
    return scores;
  }

  @Override
  public double mass() {
    return breslow.mass();
  }

  @Override
  public double[] reach() {
    return breslow.reach();
  }
}
