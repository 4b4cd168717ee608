package semicomp.family;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import semicomp.cohort.Clock;
import semicomp.inference.Clusters;
import semicomp.numeric.Cells;
import semicomp.numeric.Derivatives;
import semicomp.numeric.Vectors;

class FamilyLikelihoodTest {
  static Stream<Arguments> models() {
    List<Arguments> models = new ArrayList<>();
    for (Family family : Family.values()) {
      for (Clock clock : Clock.values()) {
        for (int kind = 0; kind < 8; kind++) {
          models.add(Arguments.of(family, clock, (kind & 1) > 0, (kind & 2) > 0, (kind & 4) > 0));
        }
      }
    }
    return models.stream();
  }

  @ParameterizedTest
  @MethodSource("models")
  void gradientsAndScoresEqualDifferences(
      Family family, Clock clock, boolean frailty, boolean entry, boolean visits) {
    FamilyData data = FamilySamples.data(3, 270, entry, visits);
    Layout layout = FamilySamples.layout(data, family, frailty, clock);
    double[] point = FamilySamples.point(data, layout, 1);
    double[] weights = new Random(2).doubles(270, 0.5, 1.5).toArray();
    FamilyLikelihood likelihood = new FamilyLikelihood(new FamilySample(data, layout, 1), weights);
    Derivatives.check(likelihood, point, 1e-4);

    double[] gradient = new double[point.length];
    likelihood.at(point, gradient);
    double[][] products = likelihood.scoreProducts(point, Clusters.numbered(new int[270]));
    for (int a = 0; a < point.length; a++) {
      assertEquals(gradient[0] * gradient[a], products[0][a], 1e-7);
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void theStatesAddUpToOne(
      Family family, Clock clock, boolean frailty, boolean entry, boolean ill) {
    FamilyData data = FamilySamples.data(4, 200, false, false);
    Layout layout = FamilySamples.layout(data, family, frailty, clock);
    PathSums sums = new PathSums(layout, OnsetTerms.NONE, 1, true);
    sums.moveTo(FamilySamples.point(data, layout, 5));
    double from = entry ? 0.3 : 0;
    double end = 1.1;
    // Alive at the end, plus the density of death over the time before it.
    int cells = 3000;
    PathMaker maker = new PathMaker(layout, 1);
    double[] widths = new double[cells + 1];
    for (int k = 0; k <= cells; k++) {
      double share = (k + 0.5) / cells;
      double time = k < cells ? from + (end - from) * Math.pow(share, 3) : end;
      widths[k] = k < cells ? 3 * (end - from) * share * share / cells : 1;
      maker.subject(from).healthy(time, k < cells).illBetween(from, time, time, k < cells);
    }
    double[] logs = sums.forward(maker.build(OnsetTerms.NONE), ill ? 1 : -1, 0.2, -0.3);
    assertEquals(
        1,
        IntStream.rangeClosed(0, cells).mapToDouble(k -> widths[k] * Math.exp(logs[k])).sum(),
        5e-4);
  }

  @Test
  void aTinyVarianceIsNoSpecialCase() {
    FamilyData data = FamilySamples.data(3, 100, true, false);
    Layout layout = FamilySamples.layout(data, Family.WEIBULL, true, Clock.STUDY);
    double[] point = FamilySamples.point(data, layout, 1);
    point[point.length - 1] = 0.03;
    Derivatives.check(
        new FamilyLikelihood(new FamilySample(data, layout, 1), Vectors.filled(100, 1)),
        point,
        1e-6);
  }

  @Test
  void cellsAverageAsTheirMembersDo() {
    Random random = new Random(1);
    int size = 20_000;
    double[] first = random.doubles(size).map(u -> -0.7 * Math.log(u)).toArray();
    double[] second = Arrays.stream(first).map(x -> x / 2 + 0.5 * random.nextGaussian()).toArray();
    double[] third = Arrays.stream(first).map(x -> random.nextInt(2) - x / 3).toArray();
    double[] weights = random.doubles(size).toArray();
    UnaryOperator<double[]> risk =
        x -> new double[] {-Math.expm1(-(Math.exp(x[0] + x[2]) + Math.exp(x[1])) / 5)};
    double plain =
        IntStream.range(0, size)
            .mapToDouble(
                i -> weights[i] * risk.apply(new double[] {first[i], second[i], third[i]})[0])
            .sum();
    double[][] predictors = {first, second, third};
    for (int cells : new int[] {8, 512}) {
      double total =
          new Cells(predictors, weights)
              .split(cells).sigmaPoints(predictors, weights).stream()
                  .mapToDouble(cell -> Vectors.sum(cell.weights()) * cell.mean(risk, 1)[0])
                  .sum();
      assertEquals(
          plain / Vectors.sum(weights), total / Vectors.sum(weights), cells == 8 ? 1e-3 : 2e-6);
    }
  }
}
