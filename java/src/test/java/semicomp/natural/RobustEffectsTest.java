package semicomp.natural;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import semicomp.Samples;
import semicomp.inference.Clusters;
import semicomp.inference.Workers;
import semicomp.multistate.Horizons;
import semicomp.numeric.Vectors;

class RobustEffectsTest {
  private static final Samples.Study STUDY = Samples.study(1, 4000, 2, 0, 0);

  private static RobustEffects effects(boolean merged) {
    double[] weights = STUDY.weights();
    WorkingModels models = new WorkingModels(STUDY.cohort(), STUDY.x());
    double[] coefficients = models.fit(weights, Samples.TIGHT).parameters();
    double[] balanced = Arrays.stream(weights).map(weight -> 2 * weight).toArray();
    return new RobustEffects(
        STUDY.cohort(), models.hazards(coefficients, weights), weights, balanced, merged, true);
  }

  private static RobustEffects.Curves curves(
      RobustEffects effects, Horizons horizons, Outcome outcome, int threads) {
    return effects.curves(
        horizons, outcome, Clusters.single(4000), OptionalInt.of(1), new Workers(threads));
  }

  @Test
  void mergedTimesAgreeWithExactOnes() {
    RobustEffects exact = effects(false);
    RobustEffects merged = effects(true);
    for (int kind = 0; kind < 3; kind++) {
      Horizons horizons = new Horizons(new double[] {0.1, 0.7, 1.5}, kind == 1);
      Outcome outcome = kind == 2 ? Outcome.ILLNESS : Outcome.DEATH;
      RobustEffects.Curves expected = curves(exact, horizons, outcome, 2);
      RobustEffects.Curves actual = curves(merged, horizons, outcome, 2);
      for (int k = 0; k < 12; k++) {
        int own = k / 3 * 12 + k;
        assertEquals(1, Math.sqrt(actual.covariance()[own] / expected.covariance()[own]), 0.01);
        assertEquals(
            expected.values()[k], actual.values()[k], 0.07 * Math.sqrt(expected.covariance()[own]));
        int at = k;
        double grouped =
            actual.factors().stream().mapToDouble(factor -> factor[at] * factor[at]).sum();
        assertEquals(1, grouped / actual.covariance()[own], 0.1);
      }
    }
  }

  @Test
  void noAnswerDependsOnTheOtherTimesOrTheThreads() {
    RobustEffects merged = effects(true);
    double[] alone =
        curves(merged, new Horizons(new double[] {0.7}, true), Outcome.DEATH, 1).values();
    double[] among =
        curves(merged, new Horizons(new double[] {0.3, 0.699, 0.7}, true), Outcome.DEATH, 2)
            .values();
    assertArrayEquals(alone, Vectors.select(among, new int[] {2, 5, 8, 11}));
  }
}
