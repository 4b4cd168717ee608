package semicomp.inference;

import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Vectors;

/**
 * The units of independence.
 *
 * @param of each subject's cluster, numbered from 0 in order of first appearance
 */
public record Clusters(int[] of, int count) {
  /** From each subject's cluster number. */
  public static Clusters numbered(int[] of) {
    return new Clusters(of, Arrays.stream(of).max().orElse(-1) + 1);
  }

  /** Every subject alone. */
  public static Clusters single(int subjects) {
    int[] of = new int[subjects];
    Arrays.setAll(of, i -> i);
    return new Clusters(of, subjects);
  }

  /**
   * Vectors whose outer products add up to the covariance that a weighted mean has from sampling
   * the subjects, if all in a cell have its values.
   */
  public List<double[]> spreadFactors(List<int[]> cells, List<double[]> values, double[] weights) {
    double total = Vectors.sum(weights);
    double[] mean = new double[values.get(0).length];
    for (int c = 0; c < cells.size(); c++) {
      Vectors.addScaled(
          mean, Vectors.sum(Vectors.select(weights, cells.get(c))) / total, values.get(c));
    }
    boolean alone = count == of.length;
    double[][] factors = new double[alone ? cells.size() : count][mean.length];
    for (int c = 0; c < cells.size(); c++) {
      double[] own = Vectors.select(weights, cells.get(c));
      double[] deviation = values.get(c).clone();
      Vectors.addScaled(deviation, -1, mean);
      if (alone) {
        Vectors.addScaled(factors[c], Math.sqrt(Vectors.dot(own, own)) / total, deviation);
      }
      for (int k = 0; k < own.length && !alone; k++) {
        Vectors.addScaled(factors[of[cells.get(c)[k]]], own[k] / total, deviation);
      }
    }
    return List.of(factors);
  }

  /** The variance of an estimate, from each subject's influence on it. */
  public double variance(double[] influence) {
    double[] totals = totals(influence);
    return Vectors.dot(totals, totals);
  }

  /** The sum of the subjects' values in each cluster: the argument itself if all are alone. */
  public double[] totals(double[] values) {
    if (count == of.length) {
      return values;
    }
    double[] totals = new double[count];
    Vectors.addAt(totals, of, values);
    return totals;
  }
}
