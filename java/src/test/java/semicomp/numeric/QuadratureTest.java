package semicomp.numeric;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class QuadratureTest {
  @Test
  void gaussRulesGiveKnownMoments() {
    for (int size : new int[] {5, 15, 120}) {
      assertEquals(1. / 9, moment(GaussRule.legendre(size), 8), 1e-13);
      assertEquals(105, moment(GaussRule.hermite(size), 8), 1e-9);
    }
  }

  private static double moment(GaussRule rule, int power) {
    return Vectors.dot(
        rule.weights(), Arrays.stream(rule.nodes()).map(x -> Math.pow(x, power)).toArray());
  }

  @Test
  void theNormalTailEqualsTheErrorFunction() {
    NormalTail tail = new NormalTail();
    for (double z = -10; z < 30; z += 0.0371) {
      tail.moveTo(z);
      double chance = Erf.erfc(z / Math.sqrt(2)) / 2;
      assertEquals(-Math.log(chance), tail.cumulative, 1e-10);
      assertEquals(Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / chance, tail.hazard, 1e-7);
    }
  }

  @Test
  void bSplinesAddUpToOneAndNaturalSplinesHoldALine() {
    double[] knots = {1, 1.5, 3, 7};
    for (int order = 1; order <= 4; order++) {
      SplineBasis basis = SplineBasis.integratedBSplines(knots, order);
      Spline sum = new Spline(basis);
      sum.combine(Vectors.filled(basis.size(), 1));
      Spline line = new Spline(SplineBasis.natural(knots));
      line.combine(knots);
      for (double at = 0; at < 9; at += 0.3) {
        int piece = basis.piece(at);
        assertEquals(Math.max(0, at - 1), sum.value(piece, basis.offset(piece, at)), 1e-12);
        assertEquals(at, line.value(piece, basis.offset(piece, at)), 1e-12);
      }
    }
  }
}
