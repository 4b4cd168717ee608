package semicomp.numeric;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import semicomp.Samples;

/** Checks analytic derivatives against central differences. */
public final class Derivatives {
  private Derivatives() {}

  private record Local(double value, double[] gradient, double[][] information) {}

  private static Local at(ConcaveLikelihood likelihood, double[] point) {
    double[] gradient = new double[point.length];
    double[][] information = new double[point.length][point.length];
    likelihood.moveTo(point);
    likelihood.derivatives(gradient, information);
    return new Local(likelihood.value(), gradient, information);
  }

  public static void check(SmoothFunction function, double[] point, double tolerance) {
    double[] gradient = new double[point.length];
    double[] unused = new double[point.length];
    assertTrue(Double.isFinite(function.at(point, gradient)));
    for (int a = 0; a < point.length; a++) {
      double rise =
          function.at(Samples.moved(point, a, 1e-5), unused)
              - function.at(Samples.moved(point, a, -1e-5), unused);
      assertEquals(rise / 2e-5, gradient[a], tolerance, "parameter " + a);
    }
  }

  public static void check(ConcaveLikelihood likelihood, double[] point) {
    Local here = at(likelihood, point);
    for (int a = 0; a < point.length; a++) {
      Local up = at(likelihood, Samples.moved(point, a, 1e-5));
      Local down = at(likelihood, Samples.moved(point, a, -1e-5));
      assertEquals((up.value - down.value) / 2e-5, here.gradient[a], 1e-6);
      for (int b = 0; b <= a; b++) {
        assertEquals((down.gradient[b] - up.gradient[b]) / 2e-5, here.information[a][b], 1e-6);
      }
    }
  }
}
