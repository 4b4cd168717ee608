package semicomp.inference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import semicomp.numeric.Vectors;

class BootstrapTest {
  private static final int[] ARM = {0, 0, 0, 0, 1, 1};

  private static Bootstrap resampling(Clusters clusters) {
    return new Bootstrap(Vectors.filled(6, 1), clusters, ARM, Bootstrap.Kind.RESAMPLE, 7);
  }

  @Test
  void resamplingKeepsEachArmsSize() {
    for (int replicate = 1; replicate <= 50; replicate++) {
      double[] weights = resampling(Clusters.single(6)).weights(replicate);
      assertEquals(4, Arrays.stream(weights, 0, 4).sum());
      assertEquals(2, Arrays.stream(weights, 4, 6).sum());
    }
  }

  @Test
  void clustersThatSpanTheArmsAreDrawnWholeFromOnePool() {
    Bootstrap bootstrap = resampling(Clusters.numbered(new int[] {0, 0, 1, 2, 2, 3}));
    for (int replicate = 1; replicate <= 50; replicate++) {
      double[] weights = bootstrap.weights(replicate);
      assertArrayEquals(
          new double[] {weights[0], weights[3]}, new double[] {weights[1], weights[4]});
      assertEquals(4, weights[0] + weights[2] + weights[3] + weights[5]);
    }
    assertTrue(IntStream.range(1, 50).anyMatch(b -> bootstrap.weights(b)[5] > 1));
  }

  @Test
  void drawsHaveTheirDistributions() {
    RandomStream random = new RandomStream(1, 1);
    assertTrue(distance(random::exponential, new ExponentialDistribution(1)) < 0.012);
    assertTrue(distance(random::normal, new NormalDistribution()) < 0.012);
  }

  private static double distance(DoubleSupplier draws, RealDistribution law) {
    return new KolmogorovSmirnovTest()
        .kolmogorovSmirnovStatistic(law, DoubleStream.generate(draws).limit(20000).toArray());
  }
}
