package semicomp.aft;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import semicomp.Fixtures;
import semicomp.Samples;
import semicomp.cohort.ByTransition;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Parallel;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

class AftModelTest {
  private final Fixtures data = Fixtures.read("aft.csv");
  private final double[] weights = Vectors.filled(1000, 1);
  private final AftDesign design =
      new AftDesign(
          data.cohort(),
          new ByTransition<>(
              data.columns("x1", "x2"), data.columns("x2", "x3"), data.columns("x1", "x2", "x4")),
          weights,
          data.cohort().halfSmallestGap());

  private AftModel model(boolean frailty) {
    return new AftModel(
        design, frailty, ByTransition.of(t -> 0.5), new Convergence(1e-7, 2000), Parallel.NONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theStagesGiveOneAnswerFromWeibullAndFromZero(boolean frailty) {
    AftEm em = model(frailty).em(weights);
    Estimate<AftParameters> fromZero =
        model(frailty)
            .inStages(
                em,
                AftModel.fresh(
                    em, new ByTransition<>(new double[2], new double[2], new double[3])));
    assertEquals(Status.CONVERGED, fromZero.status());
    assertArrayEquals(model(frailty).fit(weights).coefficients(), fromZero.coefficients(), 1e-5);
  }

  @Test
  @Tag("study")
  void aLargeSampleReachesTheSolutionOfTheFullStages() {
    Samples.Study study = Samples.study(1, 20_000, 1, 1, 0);
    double[] ones = Vectors.filled(20_000, 1);
    AftModel model =
        new AftModel(
            new AftDesign(
                study.cohort(),
                ByTransition.of(t -> study.x()),
                ones,
                study.cohort().halfSmallestGap()),
            true,
            ByTransition.of(t -> 0.5),
            new Convergence(1e-9, 2000),
            Parallel.NONE);
    AftEm em = model.em(ones);
    Estimate<AftParameters> full = model.inStages(em, AftModel.fresh(em, em.weibull()));
    assertEquals(Status.CONVERGED, full.status());
    assertArrayEquals(full.coefficients(), model.fit(ones).coefficients(), 1e-5);
  }

  @Test
  void aReplicateWithEqualWeightsReturnsTheFitWhicheverSolutionThatIs() {
    Estimate<AftParameters> staged = model(true).fit(weights);
    Estimate<AftParameters> chosen =
        model(true).fit(weights, new double[] {1.05, 0.47, 0.97, 1.15, 0.4, 0.44, 1.04, 0.86});
    assertEquals(0.1, chosen.coefficients()[7] - staged.coefficients()[7], 0.02);
    assertArrayEquals(
        staged.coefficients(),
        model(true).refit(weights, staged.parameters(), true).coefficients(),
        1e-5);
    assertArrayEquals(
        chosen.coefficients(),
        model(true).refit(weights, chosen.parameters(), false).coefficients(),
        1e-5);
  }

  @Test
  void bothVarianceStepsHaveOneFixedPoint() {
    Random random = new Random(1);
    int[] events = random.ints(1000, 0, 3).toArray();
    double[] hazards = random.doubles(1000).map(u -> -Math.log(u)).toArray();
    double variance = 1;
    for (int step = 0; step < 100; step++) {
      variance = VarianceStep.newton(variance, events, hazards, weights);
    }
    assertEquals(variance, VarianceStep.em(variance, events, hazards, weights), 1e-9);
  }
}
