package semicomp.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.frailty.GammaFrailty;

class OnsetTreeTest {
  @ParameterizedTest
  @CsvSource({
    "0, false, 0",
    "0.5, false, 0",
    "8, false, 0",
    "0, true, 0",
    "1, true, 0",
    "0, false, 3",
    "2, false, 3",
    "1, true, 2"
  })
  void theTreeEqualsTheSumOverEveryCell(double variance, boolean wiped, int count) {
    Random random = new Random(1);
    int cells = 20_000;
    double[][] sums = new double[3][cells];
    for (int j = 1; j < cells; j++) {
      // Jumps grow as the risk sets shrink.
      double size = 1. / (cells + 10 - j);
      sums[0][j] = sums[0][j - 1] + size * random.nextDouble();
      sums[1][j] = sums[1][j - 1] + size * random.nextInt(2);
      sums[2][cells - 1 - j] = sums[2][cells - j] + 3. / cells * random.nextInt(3);
    }
    for (int j = 0; wiped && j < 50; j++) {
      sums[0][cells - 1 - j] = Double.POSITIVE_INFINITY;
      sums[2][j] = Double.POSITIVE_INFINITY;
    }
    double[][] curves = new double[3][cells];
    Arrays.setAll(curves[0], j -> (double) j / cells);
    Arrays.setAll(curves[1], j -> j > 7_001 ? 1 : 0);
    Arrays.setAll(curves[2], j -> Math.sin(9. * j / cells));
    OnsetTree tree = new OnsetTree(sums[0], sums[1], sums[2], Arrays.copyOf(curves, count));
    GammaFrailty frailty = new GammaFrailty(variance);
    for (int subject = 0; subject < 40; subject++) {
      double[] ratios = random.doubles(3, -4, 4).map(Math::exp).toArray();
      double[] loadings = random.doubles(count, -2, 2).toArray();
      double plain = 0;
      for (int j = 1; j < cells; j++) {
        double shift = 0;
        for (int m = 0; m < count; m++) {
          shift += loadings[m] * curves[m][j];
        }
        double others = ratios[1] * sums[1][j] + ratios[2] * Math.exp(shift) * sums[2][j];
        plain +=
            frailty.survival(ratios[0] * sums[0][j - 1] + others)
                - frailty.survival(ratios[0] * sums[0][j] + others);
      }
      assertEquals(plain, tree.ill(ratios, loadings, frailty), 1e-8);
    }
  }
}
