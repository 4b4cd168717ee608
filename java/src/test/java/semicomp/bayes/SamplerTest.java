package semicomp.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.family.Axis;
import semicomp.family.Family;
import semicomp.family.FamilyData;
import semicomp.family.FamilySample;
import semicomp.family.FamilySamples;
import semicomp.family.Layout;
import semicomp.family.OnsetTerms;
import semicomp.inference.RandomStream;
import semicomp.inference.Workers;
import semicomp.numeric.Derivatives;
import semicomp.numeric.Matrices;
import semicomp.numeric.Scaling;
import semicomp.numeric.SmoothFunction;
import semicomp.numeric.Vectors;
import semicomp.prediction.Outcomes;

class SamplerTest {
  @ParameterizedTest
  @EnumSource(Family.class)
  void theDensityHasItsGradientInEveryCoordinateSystem(Family family) {
    FamilyData data = FamilySamples.data(1, 150, true, false);
    Layout layout = FamilySamples.layout(data, family, true, Clock.RESET);
    // The gradient holds the nodes still, and so differs from the slope by the quadrature's error.
    Posterior posterior =
        new Posterior(new FamilySample(data, layout, 2), Vectors.filled(150, 1), Prior.usual(2.5));
    double[] point = posterior.fromLayout(FamilySamples.point(data, layout, 2));
    Derivatives.check(posterior, point, 1e-4);
    Derivatives.check(posterior.inLogVariance(), point, 1e-4);

    Random random = new Random(3);
    double[][] factors = new double[2 * point.length][];
    Arrays.setAll(factors, k -> random.doubles(point.length, -0.01, 0.01).toArray());
    Whitening whitening = new Whitening(point, Matrices.outerSum(factors, point.length), true);
    double[] white = random.doubles(whitening.size(), -1, 1).toArray();
    Derivatives.check(whitening.of(posterior), white, 1e-5);
    assertArrayEquals(white, whitening.coordinates(whitening.point(white)), 1e-9);
  }

  @Test
  void aSkewedLawHasItsKnownMoments() {
    // The log of a gamma variable of shape 2, beside a normal one of deviation 3.
    SmoothFunction density =
        (x, gradient) -> {
          gradient[0] = 2 - Math.exp(x[0]);
          gradient[1] = -x[1] / 9;
          return 2 * x[0] - Math.exp(x[0]) - x[1] * x[1] / 18;
        };
    Nuts nuts = new Nuts(density, new double[2], new RandomStream(1, 1));
    nuts.warmUp(200, () -> {});
    double[] means = new double[3];
    int draws = 200_000;
    for (int k = 0; k < draws; k++) {
      nuts.advance();
      double[] x = nuts.position();
      Vectors.addScaled(
          means,
          1. / draws,
          new double[] {Math.exp(x[0]) / 2, Math.exp(2 * x[0]) / 6, x[1] * x[1] / 9});
    }
    assertArrayEquals(new double[] {1, 1, 1}, means, 0.02);
  }

  /**
   * Simulation-based calibration (Talts and others, 2018): if parameters come from the prior and
   * data from the model, each parameter's rank among its posterior draws is uniform.
   */
  @Test
  @Tag("study")
  void ranksAreUniform() {
    int size = 40;
    int bins = 10;
    Prior prior = new Prior(0.7, 0.5, 0.25);
    Axis axis = new Axis(new Scaling(new double[1], new double[] {1}), 1, 1, 1, new double[0], 1);
    Layout layout =
        new Layout(Family.WEIBULL, true, Clock.RESET, new ByTransition<>(axis, axis, axis));
    List<int[]> ranks =
        new Workers(2)
                .map(
                    2000,
                    run -> {
                      RandomStream random = new RandomStream(7, run);
                      double[] truth = new double[layout.size()];
                      Arrays.setAll(
                          truth,
                          a ->
                              a == 9
                                  ? random.exponential()
                                  : random.normal()
                                      * (a < 3
                                          ? prior.slope()
                                          : a % 2 == 1 ? prior.level() : prior.shape()));
                      FamilyData data = simulate(truth, size, random);
                      int[] rank = new int[truth.length];
                      Outcomes seen = data.outcomes();
                      // A fit refuses such data, and a choice by the data alone keeps ranks
                      // uniform.
                      if (!IntStream.range(0, 3)
                          .allMatch(
                              k ->
                                  IntStream.range(0, size)
                                      .anyMatch(
                                          i ->
                                              k == 0
                                                  ? seen.ill()[i]
                                                  : seen.dead()[i] && seen.ill()[i] == (k == 2)))) {
                        return new int[0];
                      }
                      List<double[]> draws =
                          new Sampler(data, layout, Vectors.filled(size, 1), prior)
                              .chain(0, 10 * (bins - 1), random, () -> {})
                              .draws();
                      for (int k = 9; k < draws.size(); k += 10) {
                        double[] draw = draws.get(k);
                        Arrays.setAll(rank, a -> rank[a] + (draw[a] < truth[a] ? 1 : 0));
                      }
                      return rank;
                    })
                .stream()
                .filter(rank -> rank.length > 0)
                .toList();
    assertTrue(ranks.size() > 1900);
    for (int a = 0; a < layout.size(); a++) {
      long[] counts = new long[bins];
      for (int[] rank : ranks) {
        counts[rank[a]]++;
      }
      double p = new ChiSquareTest().chiSquareTest(Vectors.filled(bins, 1), counts);
      assertTrue(p > 0.01 / layout.size(), "parameter " + a + ": " + Arrays.toString(counts));
    }
  }

  private static FamilyData simulate(double[] truth, int size, RandomStream random) {
    double variance = truth[9] * truth[9];
    GammaDistribution law = new GammaDistribution(1 / variance, variance);
    law.reseedRandomGenerator(random.below(1 << 30));
    double[][] x = {IntStream.range(0, size).mapToDouble(i -> i % 2 - 0.5).toArray()};
    Outcomes seen =
        new Outcomes(
            new double[size],
            new boolean[size],
            new double[size],
            new boolean[size],
            new double[size],
            new double[size]);
    for (int i = 0; i < size; i++) {
      double frailty = law.sample();
      double[] times = new double[3];
      for (int k = 0; k < 3; k++) {
        double rate = frailty * Math.exp(truth[k] * x[0][i] + truth[3 + 2 * k]);
        times[k] = Math.pow(random.exponential() / rate, Math.exp(-truth[4 + 2 * k]));
      }
      seen.ill()[i] = times[0] < Math.min(times[1], 2);
      double death = seen.ill()[i] ? times[0] + times[2] : times[1];
      seen.dead()[i] = death < 2;
      seen.end()[i] = Math.min(death, 2);
      seen.onset()[i] = seen.ill()[i] ? times[0] : seen.end()[i];
    }
    return new FamilyData(
        seen.healthyUntil(seen.onset()), new ByTransition<>(x, x, x), OnsetTerms.NONE);
  }
}
