package semicomp.interventional;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Requests;
import semicomp.Samples;

class InterventionalMethodTest {
  private static final List<String> CONFOUNDED = List.of("marginal", "conditional", "separable");

  private static void assertWithinAccuracy(Requests fit, int size) {
    double[] plain = fit.option("accuracy", 0).curves();
    double[] quick = fit.curves();
    assertFalse(Arrays.equals(plain, quick), "nothing was merged");
    assertArrayEquals(plain, quick, 1e-6);
    double[] rough = fit.option("rough", true).curves();
    for (int at = 0; at < plain.length; at++) {
      // Noise of a twentieth of a standard error adds 0.1% to it.
      double most =
          fit.options().get("area").equals(true) ? ((double[]) fit.arrays().get("at"))[at % 3] : 1;
      assertEquals(plain[at], rough[at], Math.sqrt(plain[at] * (most - plain[at]) / size) / 20);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, true, 0, false, study, false",
    "1, false, 0, true, study, false",
    "2, true, 0, true, study, false",
    "3, false, 0, false, study, false",
    "6, true, 0, false, study, false",
    "2, false, 0, false, reset, false",
    "2, true, 0, true, reset, true",
    "3, false, 0, true, study, true",
    "1, true, 0.5, false, study, false",
    "6, false, 0.5, false, study, false",
    "2, false, 1.5, false, reset, false"
  })
  void theAverageIsWithinItsAccuracy(
      int covariates, boolean confounded, double sd, boolean area, String clock, boolean timed) {
    int size = sd > 0 ? 700 : timed ? 1600 : 5000;
    Samples.Study study = Samples.study(covariates, size, covariates, sd, 0);
    List<String> all = confounded ? CONFOUNDED : List.of("hazard", "prevalence");
    boolean split = timed || clock.equals("reset");
    Requests request =
        Requests.of(InterventionalMethod.REGISTRATION, study)
            .option("estimands", all.subList(0, all.size() - (split ? 1 : 0)))
            .option("frailty_sd", sd)
            .option("clock", clock)
            .option("illness_time", timed)
            .at(area, 0.3, 1, 2.5);
    assertWithinAccuracy(
        (confounded ? request.events("confounder", study.confounder()) : request).fitted(), size);
  }

  @ParameterizedTest
  @CsvSource({"20", "50", "100"})
  void manyHorizonsDoNotPassForConvergence(int count) {
    double[] times = IntStream.rangeClosed(1, count).mapToDouble(k -> 2.5 * k / count).toArray();
    Requests fit =
        Requests.of(InterventionalMethod.REGISTRATION, Samples.study(2, 2000, 2, 0, 0))
            .option("estimands", List.of("prevalence"))
            .at(false, times)
            .fitted();
    assertArrayEquals(fit.option("accuracy", 0).curves(), fit.curves(), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"false", "true"})
  void soIsThatOverAConfounderAtVisits(boolean area) {
    int size = 3000;
    Requests request =
        Requests.of(InterventionalMethod.WITH_VISITS, Samples.study(1, size, 1, 0.5, 0))
            .option("estimands", CONFOUNDED)
            .option("confounder_levels", 3)
            .array("visits", new double[] {0.5, 1})
            .array("visit_levels", new Random(1).ints(3L * size, 0, 3).toArray());
    assertWithinAccuracy(request.at(area, 0.3, 1, 2).fitted(), size);
  }
}
