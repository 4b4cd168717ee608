package semicomp.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * Case weights for each replicate: the sampling weights times one draw per cluster. A replicate
 * depends only on the seed and its own number, so any thread or machine can make it.
 */
public final class Bootstrap {
  /** How clusters are weighted. */
  public enum Kind {
    /** By how often they are drawn with replacement, within arm unless a cluster spans arms. */
    RESAMPLE,
    /** By standard exponential draws. */
    WEIGHTS,
    /** By 1, but for the cluster of the replicate's own number, which is left out. */
    JACKKNIFE
  }

  private final double[] weights;
  private final Clusters clusters;
  private final Kind kind;
  private final int seed;
  private final int[][] pools;

  /** Sets up the draws; {@code arm} is all zero for a fit without arms. */
  public Bootstrap(double[] weights, Clusters clusters, int[] arm, Kind kind, int seed) {
    this.weights = weights;
    this.clusters = clusters;
    this.kind = kind;
    this.seed = seed;
    int[] armBits = new int[clusters.count()];
    for (int i = 0; i < arm.length; i++) {
      armBits[clusters.of()[i]] |= 1 << arm[i];
    }
    boolean spans = Arrays.stream(armBits).anyMatch(bits -> Integer.bitCount(bits) > 1);
    pools = new int[spans ? 1 : Vectors.largest(arm) + 1][];
    Arrays.setAll(
        pools,
        z ->
            IntStream.range(0, armBits.length)
                .filter(c -> spans || armBits[c] == 1 << z)
                .toArray());
  }

  /** The weights of a replicate, counted from 1. */
  public double[] weights(int replicate) {
    RandomStream random = new RandomStream(seed, replicate);
    double[] draws = new double[clusters.count()];
    if (kind == Kind.JACKKNIFE) {
      Arrays.setAll(draws, c -> c == replicate - 1 ? 0 : 1);
    } else if (kind == Kind.WEIGHTS) {
      Arrays.setAll(draws, c -> random.exponential());
    } else {
      for (int[] pool : pools) {
        for (int k = 0; k < pool.length; k++) {
          draws[pool[random.below(pool.length)]]++;
        }
      }
    }
    return times(draws);
  }

  private double[] times(double[] draws) {
    double[] product = new double[weights.length];
    Arrays.setAll(product, i -> weights[i] * draws[clusters.of()[i]]);
    return product;
  }
}
