package semicomp.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.frailty.GammaFrailty;

class OnsetTreeTest {
  private static final int CELLS = 20_000;

  private static double[][] baselines(Random random) {
    double[][] sums = new double[3][CELLS];
    for (int j = 1; j < CELLS; j++) {
      // Jumps grow as the risk sets shrink.
      double size = 1. / (CELLS + 10 - j);
      sums[0][j] = sums[0][j - 1] + size * random.nextDouble();
      sums[1][j] = sums[1][j - 1] + size * random.nextInt(2);
      sums[2][CELLS - 1 - j] = sums[2][CELLS - j] + 3. / CELLS * random.nextInt(3);
    }
    return sums;
  }

  @ParameterizedTest
  @CsvSource({"0, false", "0.5, false", "8, false", "0, true", "1, true"})
  void theTreeEqualsTheSumOverEveryCell(double variance, boolean infinite) {
    Random random = new Random(1);
    double[][] sums = baselines(random);
    for (int j = 0; infinite && j < 50; j++) {
      sums[0][CELLS - 1 - j] = Double.POSITIVE_INFINITY;
      sums[2][j] = Double.POSITIVE_INFINITY;
    }
    // A step and a wave in the time of illness.
    Arrays.setAll(
        sums[2], j -> sums[2][j] * Math.exp((j > 7_001 ? 1 : 0) + Math.sin(9. * j / CELLS)));
    OnsetTree tree = new OnsetTree(sums[0], sums[1], sums[2]);
    GammaFrailty frailty = new GammaFrailty(variance);
    for (int subject = 0; subject < 40; subject++) {
      double[] ratios = random.doubles(3, -4, 4).map(Math::exp).toArray();
      double plain = 0;
      for (int j = 1; j < CELLS; j++) {
        double others = ratios[1] * sums[1][j] + ratios[2] * sums[2][j];
        plain +=
            frailty.survival(ratios[0] * sums[0][j - 1] + others)
                - frailty.survival(ratios[0] * sums[0][j] + others);
      }
      assertEquals(plain, tree.ill(ratios, frailty), 1e-8);
    }
  }
}
