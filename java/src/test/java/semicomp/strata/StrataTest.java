package semicomp.strata;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import semicomp.Fixtures;
import semicomp.Samples;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.IllnessGaps;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Horizons;
import semicomp.multistate.Population;
import semicomp.multistate.Worlds;
import semicomp.numeric.Ascent;
import semicomp.numeric.Squarem;
import semicomp.numeric.Vectors;

class StrataTest {
  private final Fixtures data = Fixtures.read("strata.csv");
  private final double[] weights = Vectors.filled(1000, 1);
  private final StrataModel model =
      new StrataModel(data.cohort(), data.columns("x1", "x2"), weights, 0, Samples.TIGHT);

  @Test
  void acceleratedAndPlainEmAgreeAndNeitherLowersTheLikelihood() {
    StrataEm em = new StrataEm(model.design, weights, 0);
    double[] start = model.start(em, new double[4][6]);
    Squarem.Run plain = Ascent.plain(em, start);
    Squarem.Run accelerated = Ascent.accelerated(em, start);
    assertArrayEquals(plain.point(), accelerated.point(), 1e-6);
    assertEquals(-8236.707873, accelerated.objective(), 1e-6);
    assertTrue(accelerated.passes() < plain.passes() / 2);
  }

  @Test
  void underAPriorTheClimbEndsWhereTheObjectiveIsFlat() {
    Random random = new Random(1);
    StrataEm em = new StrataEm(model.design, random.doubles(1000, 0, 2).toArray(), 4);
    double[][] points = new double[4][];
    for (int k = 0; k < 4; k++) {
      points[k] = random.doubles(6, -2, 2).toArray();
    }
    double[] top = Ascent.accelerated(em, model.start(em, points)).point();
    for (int element : new int[] {0, 4, 6, 200, top.length - 1}) {
      double rise =
          em.objective(Samples.moved(top, element, 1e-5))
              - em.objective(Samples.moved(top, element, -1e-5));
      assertEquals(0, rise / 2e-5, 1e-5);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 6})
  void mergedAveragesEqualThePlainOnes(double stretch) {
    StrataParameters parameters =
        model.fromPoints(weights, new double[4][6]).estimate().parameters();
    double[][] x = data.columns("x1", "x2");
    Vectors.scale(x[0], stretch);
    x[0][0] = 100;
    StrataCurves curves = new StrataCurves(data.cohort());
    Population rows = Population.of(x, new int[1000]);
    for (boolean area : new boolean[] {false, true}) {
      Horizons horizons = new Horizons(new double[] {0.5, 4, 12}, area);
      Function<Accuracy, StrataCurves.Request> request =
          accuracy ->
              new StrataCurves.Request(StrataCurves.STRATA, Worlds.USUAL, horizons, accuracy);
      assertArrayEquals(
          curves.average(parameters, x, rows, weights, request.apply(Accuracy.EXACT)),
          curves.average(parameters, x, rows, weights, request.apply(new Accuracy(1e-9, 0, false))),
          1e-8);
    }
  }

  @Test
  void aReplicateLeavesALowerMaximumUnlessTheUserChoseIt() {
    List<StrataSearch.Maximum> maxima = StrataSearch.run(model, weights, 10, new Workers(1));
    Estimate<StrataParameters> best = maxima.get(0).climb().estimate();
    Estimate<StrataParameters> lower = maxima.get(1).climb().estimate();
    assertArrayEquals(
        best.coefficients(),
        model.refit(weights, lower.parameters(), true, List.of()).coefficients(),
        1e-6);
    assertArrayEquals(
        lower.coefficients(),
        model.refit(weights, lower.parameters(), false, List.of()).coefficients(),
        1e-6);
  }

  @Test
  void aReplicateReachesARivalMaximumThatIsNowTheHighest() {
    double[] tilted = new Random(3).doubles(1000, 0, 2).toArray();
    List<StrataSearch.Maximum> maxima = StrataSearch.run(model, weights, 10, new Workers(1));
    StrataParameters lower = maxima.get(1).climb().estimate().parameters();
    Estimate<StrataParameters> best =
        StrataSearch.run(model, tilted, 20, new Workers(1)).get(0).climb().estimate();
    assertArrayEquals(
        best.coefficients(),
        model.refit(tilted, lower, true, List.of(best.parameters())).coefficients(),
        1e-6);
  }

  @Test
  void gapsAreTiedRelativeToTheTimesTheyCameFrom() {
    double[] times = {0.1, 0.3, 1e6 + 0.1, 1e6 + 0.3, 1e6 + 0.31};
    boolean[] all = {true, true, true, true};
    Cohort cohort =
        new Cohort(
            times,
            new Events(new int[] {0, 2, 2, 1}, all),
            new Events(new int[] {1, 3, 4, 1}, all),
            new int[4]);
    assertArrayEquals(new int[] {1, 1, 2, 0}, IllnessGaps.of(cohort).events().rank());
  }
}
