package semicomp.multistate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Samples;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.inference.Clusters;
import semicomp.inference.CurveVariance;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;

class CarriedCovarianceTest {
  private static final double[] TIMES =
      IntStream.range(0, 36).mapToDouble(t -> t * t / 300.).toArray();

  private static Estimated fit(Cohort cohort, Clock clock, double[] weights) {
    return new AalenJohansen(
            IllnessDeathStates.histories(cohort, clock, false, Causes.ONE),
            2,
            Levels.single(cohort.size()))
        .fit(weights);
  }

  /** Holds the carried covariance against that of a backward pass from each horizon. */
  static void assertPlain(
      Estimated fit, Estimands estimands, Horizons horizons, Clusters clusters, double[] weights) {
    Population all = Population.of(new double[0][], new int[weights.length]);
    Influence influence = new Influence(fit, horizons, Accuracy.EXACT, weights.length);
    CurveVariance plain = new CurveVariance(clusters, horizons.size(), 0, OptionalInt.empty());
    CurveVariance carried = new CurveVariance(clusters, horizons.size(), 0, OptionalInt.empty());
    Influence.Sink onlyCovariances =
        new Influence.Sink() {
          @Override
          public void accept(int firstCurve, int horizon, double[][] each) {
            fail("the covariance was not carried");
          }

          @Override
          public Optional<Influence.Covariances> covariances() {
            return carried.covariances();
          }
        };
    double[] values = influence.onAverage(estimands, all, weights, Parallel.NONE, plain::accept);
    assertArrayEquals(
        values,
        influence.onAverage(estimands, all, weights, Parallel.NONE, onlyCovariances),
        1e-13);
    double[] expected = plain.covariance(values.length, estimands.worlds());
    double[] found = carried.covariance(values.length, estimands.worlds());
    assertTrue(Vectors.maxAbs(expected) > 0);
    for (int k = 0; k < found.length; k++) {
      // R takes a variance above 1e-18 for one that is not zero.
      assertEquals(
          expected[k], found[k], expected[k] == 0 ? 1e-19 : 1e-12 * Vectors.maxAbs(expected));
    }
  }

  @ParameterizedTest
  @CsvSource({"40, 0, false", "40, 0.25, true", "700, 0, true", "700, 0.1, false"})
  void equalsABackwardPassFromEachHorizon(int size, double step, boolean area) {
    for (int seed = 0; seed < 400 / Math.sqrt(size * 10.); seed++) {
      Samples.Study study = Samples.study(seed, size, 0, 0, step);
      Random random = new Random(seed);
      Cohort whole = study.cohort();
      int[] first = new int[size];
      double[] weights = study.weights();
      for (int i = 0; seed % 2 == 1 && i < size; i += 3) {
        first[i] = random.nextInt(whole.death().rank()[i] + 1);
        weights[i / 2] *= i % 9 == 0 ? 0 : 20;
      }
      Cohort cohort = new Cohort(whole.times(), whole.illness(), whole.death(), whole.arm(), first);
      Clusters clusters =
          seed % 3 == 0
              ? Clusters.single(size)
              : Clusters.numbered(IntStream.range(0, size).map(i -> i % 17).toArray());
      double from = seed % 4 == 1 ? 0.2 : 0;
      Horizons horizons =
          new Horizons(Arrays.stream(TIMES).map(t -> t + from).toArray(), area, from);
      Estimated fit = fit(cohort, Clock.STUDY, weights);
      for (IllnessDeathStates.Outcome outcome : IllnessDeathStates.Outcome.values()) {
        assertPlain(fit, outcome.in(Worlds.USUAL, Causes.ONE), horizons, clusters, weights);
      }
      List<Regime> drawn =
          Worlds.USUAL.map(
              world ->
                  IllnessDeathStates.byPrevalence(
                      IllnessDeathStates.world(world.illness(), world.illness()), world.death()));
      assertPlain(fit, IllnessDeathStates.Outcome.DEATH.under(drawn), horizons, clusters, weights);
    }
  }

  private static boolean suits(Samples.Study study, Clock clock) {
    Estimated fit = fit(study.cohort(), clock, study.weights());
    return CarriedCovariance.suits(
        fit.model(), fit.estimators().get(), new Horizons(TIMES, false), study.weights().length);
  }

  @Test
  void leavesTheResetClockAndExtremeWeightsToThePlainPass() {
    Samples.Study study = Samples.study(1, 100, 0, 0, 0);
    assertTrue(suits(study, Clock.STUDY));
    assertFalse(suits(study, Clock.RESET));
    study.weights()[0] = 1e7;
    assertFalse(suits(study, Clock.STUDY));
  }
}
