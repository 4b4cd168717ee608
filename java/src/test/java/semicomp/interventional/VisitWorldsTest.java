package semicomp.interventional;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import semicomp.Samples;
import semicomp.multistate.Horizons;
import semicomp.proportional.TieRule;

class VisitWorldsTest {
  @Test
  void lumpedJumpsAgreeWithExactOnes() {
    int size = 12000;
    Samples.Study study = Samples.study(1, size, 1, 0.5, 0);
    Random random = new Random(1);
    int[][] levels = new int[3][];
    Arrays.setAll(levels, v -> random.ints(size, 0, 3).toArray());
    VisitHistories histories = new VisitHistories(study.cohort(), new double[] {0.5, 1}, levels, 3);
    List<VisitModel.Parameters> arms =
        Stream.of(0, 1)
            .map(
                z ->
                    new VisitModel(histories, z, study.x(), TieRule.EFRON, Samples.TIGHT)
                        .fit(study.weights())
                        .estimate()
                        .parameters())
            .toList();
    double[] weights = Arrays.copyOf(study.weights(), 300);
    for (boolean area : new boolean[] {false, true}) {
      Horizons horizons = new Horizons(new double[] {0.3, 1, 2}, area);
      assertArrayEquals(
          new VisitWorlds(histories, arms, horizons, 1e9).average(study.x(), levels[0], weights),
          new VisitWorlds(histories, arms, horizons, 0).average(study.x(), levels[0], weights),
          5e-5);
    }
  }
}
