package semicomp.natural;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Samples;
import semicomp.cohort.Clock;
import semicomp.inference.Clusters;
import semicomp.multistate.Horizons;
import semicomp.numeric.Vectors;

class NaturalEffectsTest {
  private static NaturalEffects fit(Samples.Study study, double[] weights) {
    Propensity propensity = Propensity.of(study.x(), study.cohort().arm());
    Propensity.Parameters parameters = propensity.fit(weights, Samples.TIGHT).parameters();
    return new NaturalEffects(
        NaturalEffects.worlds(study.cohort(), Clock.STUDY, 0, Outcome.DEATH),
        propensity,
        weights,
        parameters);
  }

  @ParameterizedTest
  @CsvSource({"0, 0, false", "0, 0.25, false", "0, 0.25, true", "2, 0.25, false", "2, 0, true"})
  void influenceValuesAreNumericalDerivatives(int covariates, double step, boolean area) {
    Horizons horizons = new Horizons(new double[] {0, 0.25, 0.3, 0.31, 1, 2.2}, area);
    for (int seed = 0; seed < 5; seed++) {
      Samples.Study study = Samples.study(seed, 40, covariates, 0, step);
      double[] weights = study.weights();
      double[][] up = new double[weights.length][];
      double[][] down = new double[weights.length][];
      for (int i = 0; i < weights.length; i++) {
        up[i] = fit(study, Samples.moved(weights, i, 1e-5 * weights[i])).curves(horizons);
        down[i] = fit(study, Samples.moved(weights, i, -1e-5 * weights[i])).curves(horizons);
      }
      int[] calls = {0};
      fit(study, weights)
          .influence(
              horizons,
              (estimand, t, influence) -> {
                calls[0]++;
                for (int world = 0; world < 4; world++) {
                  int at = (4 * estimand + world) * horizons.size() + t;
                  for (int i = 0; i < weights.length; i++) {
                    assertEquals((up[i][at] - down[i][at]) / 2e-5, influence[world][i], 1e-9);
                  }
                }
              });
      assertEquals(2 * horizons.size(), calls[0]);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, false", "0, true", "0.1, false", "0.1, true"})
  void theCovarianceFromFewRowsIsThatOfEverySubjectsInfluence(double step, boolean area) {
    double[] times = IntStream.range(0, 80).mapToDouble(t -> t * t / 500.).toArray();
    Horizons horizons = new Horizons(times, area);
    Samples.Study study = Samples.study(1, 1500, 0, 0, step);
    double[] weights = study.weights().clone();
    IntStream.range(0, 100).forEach(k -> weights[15 * k] = 0);
    NaturalEffects effects = fit(study, weights);
    double[] covariance = effects.covariance(horizons, Clusters.single(weights.length));
    effects.influence(
        horizons,
        (estimand, t, influence) -> {
          for (int a = 0; a < 4; a++) {
            for (int b = 0; b < 4; b++) {
              double product = Vectors.dot(influence[a], influence[b]);
              int at = t + times.length * (4 * estimand + a + NaturalWorld.COUNT * b);
              assertEquals(product, covariance[at], 1e-17 + 1e-11 * Math.abs(product));
            }
          }
        });
  }
}
