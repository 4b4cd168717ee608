package semicomp.inference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import semicomp.multistate.Influence;
import semicomp.numeric.Vectors;

/**
 * The infinitesimal jackknife's covariance of curves, from each subject's influence on them
 * (docs/methods.md, section 4).
 */
public final class CurveVariance implements Influence.Sink {
  private static final int STREAMS = 16;

  private final Clusters clusters;
  private final int times;
  private final int groups;

  /** Each cluster's sign within its group. */
  private final double[] signs;

  /** By position among the values: the covariances with the worlds, and the groups' totals. */
  private final Map<Integer, double[]> covariances = new HashMap<>();

  private final Map<Integer, double[]> totals = new HashMap<>();

  /**
   * Bands need the covariance between times. For that the clusters are dealt to so many groups,
   * with random signs if there is a seed, so that their sum has that covariance on average.
   */
  public CurveVariance(Clusters clusters, int times, int groups, OptionalInt seed) {
    this.clusters = clusters;
    this.times = times;
    this.groups = groups;
    signs = Vectors.filled(groups > 0 ? clusters.count() : 0, 1);
    for (int k = 0; k < STREAMS && seed.isPresent(); k++) {
      RandomStream random = new RandomStream(seed.getAsInt(), Integer.MIN_VALUE + k);
      for (int c = k; c < signs.length; c += STREAMS) {
        signs[c] = 2 * random.below(2) - 1;
      }
    }
  }

  @Override
  public void accept(int firstCurve, int horizon, double[][] influence) {
    double[][] own = Arrays.stream(influence).map(clusters::totals).toArray(double[][]::new);
    double[][] products = new double[own.length][own.length];
    for (int a = 0; a < own.length; a++) {
      for (int b = 0; b <= a; b++) {
        products[a][b] = Vectors.dot(own[a], own[b]);
        products[b][a] = products[a][b];
      }
      double[] sums = new double[groups];
      for (int c = 0; c < signs.length; c++) {
        sums[c % groups] += signs[c] * own[a][c];
      }
      totals.put((firstCurve + a) * times + horizon, sums);
    }
    put(firstCurve, horizon, products);
  }

  @Override
  public Optional<Influence.Covariances> covariances() {
    return groups == 0
        ? Optional.of(new Influence.Covariances(clusters.of(), clusters.count(), this::put))
        : Optional.empty();
  }

  private void put(int firstCurve, int horizon, double[][] covariance) {
    for (int a = 0; a < covariance.length; a++) {
      covariances.put((firstCurve + a) * times + horizon, covariance[a]);
    }
  }

  /** Each value's covariance with the worlds of its estimand: a matrix, by column. */
  public double[] covariance(int size, int worlds) {
    double[] matrix = new double[worlds * size];
    covariances.forEach(
        (at, row) -> IntStream.range(0, worlds).forEach(b -> matrix[b * size + at] = row[b]));
    return matrix;
  }

  /** Vectors whose outer products add up to the covariance of all values. */
  public List<double[]> factors(int size) {
    double[][] factors = new double[groups][size];
    totals.forEach((at, sums) -> IntStream.range(0, groups).forEach(g -> factors[g][at] = sums[g]));
    return List.of(factors);
  }

  /** The weights that move the values, to first order, by so much of each factor. */
  public double[] tilted(double[] weights, double[] byFactor) {
    double[] tilted = new double[weights.length];
    for (int i = 0; i < tilted.length; i++) {
      int c = clusters.of()[i];
      tilted[i] = weights[i] * (1 + signs[c] * byFactor[c % groups]);
    }
    return tilted;
  }
}
