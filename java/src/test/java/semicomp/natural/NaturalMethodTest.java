package semicomp.natural;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Requests;
import semicomp.Samples;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Levels;
import semicomp.inference.Clusters;
import semicomp.inference.CurveVariance;
import semicomp.inference.Workers;
import semicomp.method.Inputs;
import semicomp.method.Result;
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.multistate.Regime;
import semicomp.multistate.Risks;
import semicomp.multistate.Worlds;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;

class NaturalMethodTest {
  private static final List<String> BOTH = List.of("hazard", "prevalence");

  @ParameterizedTest
  @CsvSource({
    "0, 0, false, study",
    "0, 0.25, false, study",
    "0, 0.25, true, study",
    "2, 0.25, false, study",
    "2, 0, true, study",
    "0, 0.25, true, reset"
  })
  void influenceValuesAreNumericalDerivatives(
      int covariates, double step, boolean area, String clock) {
    double[] times = {0, 0.25, 0.3, 0.31, 1, 2.2};
    for (int seed = 0; seed < 3; seed++) {
      Samples.Study study = Samples.study(seed, 40, covariates, 0, step);
      Requests request =
          Requests.of(NaturalMethod.REGISTRATION, study)
              .option("clock", clock)
              .option("estimands", clock.equals("study") ? BOTH : List.of("hazard"))
              .at(area, times);
      double[] weights = study.weights();
      double[][] slopes = new double[weights.length][];
      for (int i = 0; i < weights.length; i++) {
        slopes[i] =
            request
                .array("weights", Samples.moved(weights, i, 1e-5 * weights[i]))
                .fitted()
                .curves();
        Vectors.addScaled(
            slopes[i],
            -1,
            request
                .array("weights", Samples.moved(weights, i, -1e-5 * weights[i]))
                .fitted()
                .curves());
      }
      Inputs inputs = request.fitted().inputs("covariance");
      NaturalMethod method = new NaturalMethod(new NaturalMethod.Options(null), inputs);
      int[] calls = {0};
      method.influence(
          inputs.fitted(method),
          inputs.horizons(),
          new Workers(1),
          (first, t, influence) -> {
            calls[0]++;
            for (int world = 0; world < 4; world++) {
              for (int i = 0; i < weights.length; i++) {
                assertEquals(
                    slopes[i][(first + world) * times.length + t] / 2e-5,
                    influence[world][i],
                    1e-9);
              }
            }
          });
      assertEquals(slopes[0].length / 4, calls[0]);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, false", "0, true", "0.1, false", "0.1, true"})
  void theObservedPrevalenceIsThatOfTheCensoredRegime(double step, boolean area) {
    Samples.Study study = Samples.study(1, 600, 0, 0, step);
    double[] weights = study.weights().clone();
    IntStream.range(0, 40).forEach(k -> weights[15 * k] = 0);
    Horizons horizons =
        new Horizons(IntStream.range(0, 40).mapToDouble(t -> t * t / 400.).toArray(), area);
    Result quick =
        Requests.of(NaturalMethod.REGISTRATION, study)
            .option("estimands", BOTH)
            .array("weights", weights)
            .at(area, horizons.times())
            .fitted()
            .run("covariance");
    Estimated fit =
        new AalenJohansen(
                IllnessDeathStates.histories(study.cohort(), Clock.STUDY, true, Causes.ONE),
                2,
                Levels.single(600))
            .fit(weights);
    List<Regime> drawn =
        Worlds.USUAL.map(
            world ->
                IllnessDeathStates.byPrevalence(
                    IllnessDeathStates.observed(world.illness(), Causes.ONE), world.death()));
    Estimands both =
        new Estimands(
            Stream.concat(
                    Worlds.USUAL.map(world -> IllnessDeathStates.world(world, Causes.ONE)).stream(),
                    drawn.stream())
                .toList(),
            IllnessDeathStates.Outcome.DEATH.byState(Causes.ONE),
            4);
    double[] values = new Risks(fit.model(), both, horizons, Accuracy.EXACT).each(Population.ALIKE);
    CurveVariance variance =
        new CurveVariance(Clusters.single(600), horizons.size(), 0, OptionalInt.empty());
    new Influence(fit, horizons, Accuracy.EXACT, 600)
        .onEach(both, Population.ALIKE, Parallel.NONE, variance);
    assertArrayEquals(values, quick.take("values"), 1e-13);
    assertArrayEquals(variance.covariance(values.length, 4), quick.take("covariance"), 1e-14);
  }
}
