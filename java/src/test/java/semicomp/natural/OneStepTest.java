package semicomp.natural;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Requests;
import semicomp.Samples;
import semicomp.method.Result;
import semicomp.numeric.Vectors;

class OneStepTest {
  private static final Requests FIT =
      Requests.of(RobustMethod.REGISTRATION, Samples.study(1, 12000, 2, 0, 0))
          .option("threads", 2)
          .fitted();

  @ParameterizedTest
  @CsvSource({"false, death", "true, death", "false, illness"})
  void mergedTimesAgreeWithExactOnes(boolean area, String outcome) {
    Requests request = FIT.option("outcome", outcome).at(area, 0.1, 0.7, 1.5);
    Result exact = request.option("accuracy", 0).run("covariance");
    Result merged = request.run("covariance");
    double[][] values = {exact.take("values"), merged.take("values")};
    double[][] covariances = {exact.take("covariance"), merged.take("covariance")};
    assertFalse(Arrays.equals(values[0], values[1]), "nothing was merged");
    double[] draws = request.option("draws", 4000).run("multipliers").take("values");
    for (int k = 0; k < 12; k++) {
      int own = k / 3 * 12 + k;
      assertEquals(1, Math.sqrt(covariances[1][own] / covariances[0][own]), 0.01);
      assertEquals(values[0][k], values[1][k], 0.07 * Math.sqrt(covariances[0][own]));
      int at = k;
      double drawn =
          IntStream.range(0, 4000).mapToDouble(d -> Math.pow(draws[12 * d + at], 2)).sum() / 4000;
      assertEquals(1, drawn / covariances[1][own], 0.1);
    }
  }

  @Test
  void noAnswerDependsOnTheThreadsAndNoneMuchOnTheOtherTimes() {
    double[] alone = FIT.option("threads", 1).at(true, 0.7).curves();
    assertArrayEquals(alone, FIT.at(true, 0.7).curves());
    assertArrayEquals(
        alone,
        Vectors.select(FIT.at(true, 0.3, 0.699, 0.7).curves(), new int[] {2, 5, 8, 11}),
        5e-5);
  }
}
