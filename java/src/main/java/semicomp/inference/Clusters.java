package semicomp.inference;

import java.util.Arrays;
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
    for (int i = 0; i < of.length; i++) {
      totals[of[i]] += values[i];
    }
    return totals;
  }
}
