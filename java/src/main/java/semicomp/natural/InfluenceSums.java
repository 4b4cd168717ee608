package semicomp.natural;

import java.util.Arrays;
import semicomp.numeric.Vectors;

/**
 * Sums over clusters of the subjects' weighted values, from which the mean and its covariance
 * follow without keeping any value. Values run over times and then the four worlds.
 */
final class InfluenceSums {
  private final int times;
  private final double[] totals;

  /** Of each cluster's total with its weight. */
  private final double[] byWeight;

  /** Of each value with the four worlds at its time. */
  private final double[][] products;

  private double weight;
  private double squares;

  InfluenceSums(int times) {
    this.times = times;
    totals = new double[4 * times];
    byWeight = new double[totals.length];
    products = new double[4][totals.length];
  }

  void add(double[] cluster, double clusterWeight) {
    weight += clusterWeight;
    squares += clusterWeight * clusterWeight;
    Vectors.addScaled(totals, 1, cluster);
    Vectors.addScaled(byWeight, clusterWeight, cluster);
    for (int partner = 0; partner < 4; partner++) {
      for (int world = 0, k = 0; world < 4; world++) {
        for (int t = 0; t < times; t++, k++) {
          products[partner][k] += cluster[k] * cluster[partner * times + t];
        }
      }
    }
  }

  void add(InfluenceSums other) {
    weight += other.weight;
    squares += other.squares;
    Vectors.addScaled(totals, 1, other.totals);
    Vectors.addScaled(byWeight, 1, other.byWeight);
    for (int partner = 0; partner < 4; partner++) {
      Vectors.addScaled(products[partner], 1, other.products[partner]);
    }
  }

  double weight() {
    return weight;
  }

  double[] mean() {
    return Arrays.stream(totals).map(total -> total / weight).toArray();
  }

  /** The covariance of the mean, by time, world and partner. */
  double[] covariance() {
    double[] mean = mean();
    double[] covariance = new double[4 * mean.length];
    for (int at = 0; at < covariance.length; at++) {
      int a = at % mean.length;
      int b = at / mean.length * times + a % times;
      double sum =
          products[b / times][a]
              - mean[a] * byWeight[b]
              - mean[b] * byWeight[a]
              + mean[a] * mean[b] * squares;
      covariance[at] = (a == b ? Math.max(0, sum) : sum) / (weight * weight);
    }
    return covariance;
  }
}
