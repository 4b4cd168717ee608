package semicomp.aft;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import semicomp.Samples;
import semicomp.numeric.Derivatives;
import semicomp.proportional.WeibullRegression;

class KernelSumsTest {
  private static final double[] POINT = {0.3, -0.2};

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  /** The seed's bits choose delayed entry, ties and outliers. */
  private static DirectSums random(int seed, double smoothing) {
    Random random = new Random(seed);
    int size = 30 + random.nextInt(60);
    boolean delayed = (seed & 1) != 0;
    boolean tied = (seed & 2) != 0;
    double[] logTimes = new double[delayed ? 2 * size : size];
    double[][] columns = new double[2][size];
    for (int j = 0; j < size; j++) {
      double outlier = (seed & 4) != 0 && j < 4 ? (j - 1.5) * 400 : 0;
      logTimes[j] =
          outlier + (tied ? Math.rint(3 * random.nextGaussian()) / 3 : random.nextGaussian());
      columns[0][j] = tied ? random.nextInt(2) : random.nextGaussian();
      columns[1][j] = (seed & 4) != 0 && j == 5 ? 30 : random.nextInt(3);
      if (delayed) {
        logTimes[size + j] =
            logTimes[j] - Math.exp(-1 - 2 * random.nextGaussian() * random.nextDouble());
      }
    }
    int[] events = IntStream.range(0, size).filter(j -> random.nextDouble() < 0.6).toArray();
    LogTimeSample transition =
        new LogTimeSample(IntStream.range(0, size).toArray(), logTimes, events, columns);
    KernelWeights masses =
        new KernelWeights(transition, random.doubles(size).map(u -> u < 0.1 ? 0 : 2 * u).toArray());
    masses.useFrailties(random.doubles(size, 0.2, 3).toArray());
    double density = smoothing * (0.2 + random.nextDouble());
    return new DirectSums(
        transition, masses, new LogTimeSample.Bandwidths(density, smoothing * 0.35));
  }

  private static void assertClose(double expected, double actual) {
    assertEquals(expected, actual, 1e-8 * Math.max(1, Math.abs(expected)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void valueGradientAndHessianEqualTheDirectSums(int seed) {
    DirectSums direct = random(seed, 0.5);
    KernelTerm.Local expected = direct.profile(POINT);
    SmoothProfile profile =
        new SmoothProfile(direct.transition(), direct.bandwidths(), direct.masses());
    KernelTerm.Local fast = profile.at(POINT, 2);
    assertClose(expected.value, fast.value);
    assertClose(expected.value, profile.at(POINT, 0).value);
    for (int a = 0; a < 2; a++) {
      assertClose(expected.gradient[a], fast.gradient[a]);
      assertClose(expected.gradient[a], profile.at(POINT, 1).gradient[a]);
      for (int b = 0; b <= a; b++) {
        assertClose(expected.information[a][b], fast.information[a][b]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void derivativesAreTheNumericalOnes(int seed) {
    DirectSums direct = random(seed, 0.5);
    SmoothProfile profile =
        new SmoothProfile(direct.transition(), direct.bandwidths(), direct.masses());
    KernelTerm.Local here = profile.at(POINT, 2);
    KernelTerm.Local up = profile.at(Samples.moved(POINT, 0, 1e-5), 1);
    KernelTerm.Local down = profile.at(Samples.moved(POINT, 0, -1e-5), 1);
    assertEquals((up.value - down.value) / 2e-5, here.gradient[0], 1e-5);
    assertArrayEquals(
        new double[] {
          (down.gradient[0] - up.gradient[0]) / 2e-5, (down.gradient[1] - up.gradient[1]) / 2e-5
        },
        new double[] {here.information[0][0], here.information[1][0]},
        1e-4);
    if ((seed & 4) == 0) {
      Derivatives.check(
          new WeibullRegression(
              direct.transition().columns(),
              direct.transition().logTimes(),
              direct.masses().weights,
              direct.masses().events),
          new double[] {-1, 0.2, 0.1, 0.8});
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void hazardsEqualTheDirectIntegral(int seed) {
    DirectSums direct = random(seed, seed < 16 ? 0.01 : 0.2);
    double[] residuals = direct.transition().residuals(POINT);
    double[] expected = direct.cumulative(residuals);
    HazardSmoother.Cumulative fast =
        new HazardSmoother(direct.bandwidths()).integrate(residuals, direct.masses());
    for (int j = 0; j < residuals.length; j++) {
      assertClose(expected[j], fast.at(residuals[j]));
    }
  }
}
