package semicomp.prediction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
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

  private static double cell(
      double[][] sums, int j, double[] ratios, double shift, GammaFrailty frailty) {
    double others = ratios[1] * sums[1][j] + ratios[2] * Math.exp(shift) * sums[2][j];
    return frailty.survival(ratios[0] * sums[0][j - 1] + others)
        - frailty.survival(ratios[0] * sums[0][j] + others);
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 20000", "2, 1, 20000", "1, 3001, 9000", "1, 500, 503", "1, 500, 501"})
  void aPolynomialPieceEqualsTheSumOverItsCells(double variance, int from, int to) {
    Random random = new Random(2);
    double[][] sums = baselines(random);
    double[] onsets = new double[CELLS];
    Arrays.setAll(onsets, j -> 1e3 * Math.pow((double) j / CELLS, 2));
    OnsetTree tree = new OnsetTree(sums[0], sums[1], sums[2], new double[][] {onsets});
    GammaFrailty frailty = new GammaFrailty(variance);
    double[] nodes = {0, 0.15, 0.5, 0.85, 1};
    for (int subject = 0; subject < 40; subject++) {
      double[] ratios = random.doubles(3, -4, 4).map(Math::exp).toArray();
      PolynomialFunction truth = new PolynomialFunction(random.doubles(5, -4, 4).toArray());
      double[] values =
          Arrays.stream(nodes)
              .map(
                  node ->
                      truth.value((onsets[from] + node * (onsets[to - 1] - onsets[from])) / 1e3))
              .toArray();
      double plain = 0;
      for (int j = from; j < to; j++) {
        plain += cell(sums, j, ratios, truth.value(onsets[j] / 1e3), frailty);
      }
      OnsetShift shift = new PolynomialShift(onsets, from, to, nodes, values);
      assertEquals(plain, tree.ill(ratios, shift, frailty), 1e-8);
    }
  }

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
    int cells = CELLS;
    double[][] sums = baselines(random);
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
        plain += cell(sums, j, ratios, shift, frailty);
      }
      assertEquals(plain, tree.ill(ratios, new OnsetShift.Linear(loadings), frailty), 1e-8);
    }
  }
}
