package semicomp.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import semicomp.Samples;

class LogitTest {
  @Test
  void derivativesAreTheNumericalOnes() {
    Random random = new Random(1);
    Samples.Study study = Samples.study(1, 50, 2, 0, 0);
    double[][] response = {
      random.doubles(50, 0, 0.5).toArray(), random.doubles(50, 0, 0.5).toArray()
    };
    Logit logit = new Logit(Logit.withIntercept(study.x(), 50), study.weights(), response);
    Derivatives.check(logit, random.doubles(6, -1, 1).toArray());
  }

  @Test
  void newtonFindsTheOddsRatioDropsACopyAndDetectsAnEmptyCell() {
    double[] exposed = {0, 0, 1, 1, 0};
    double[][] design = Logit.withIntercept(new double[][] {exposed, exposed, {0, 0, 0, 0, 1}}, 5);
    Logit logit = new Logit(design, new double[] {4, 2, 3, 9, 1}, new double[][] {{0, 1, 0, 1, 0}});
    Newton.Maximum top = Newton.maximise(logit, new double[4], Samples.TIGHT);
    assertEquals(Status.CONVERGED, top.status());
    double[] expected = {Math.log(0.5), Math.log(6), Double.NaN, Double.NEGATIVE_INFINITY};
    assertArrayEquals(expected, top.mark(top.point()), 1e-9);
  }
}
