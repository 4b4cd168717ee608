package semicomp.parametric;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import semicomp.family.FamilyPoint;
import semicomp.inference.Perturbations;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;

/**
 * Carries the parameters' covariance over to any smooth function of them.
 *
 * @param factors vectors whose outer products add up to that covariance
 */
record DeltaMethod(FamilyPoint fitted, double[][] factors) {
  Perturbations<FamilyPoint> perturbations() {
    return new Perturbations<>(
        factors.length,
        move -> {
          double[] point = fitted.values().clone();
          for (int k = 0; k < factors.length; k++) {
            Vectors.addScaled(point, move[k], factors[k]);
          }
          return new FamilyPoint(point, fitted.resolution());
        });
  }

  /** The same factors for a function; a value that is not finite has none. */
  List<double[]> of(Function<FamilyPoint, double[]> function, Workers workers) {
    double[] here = function.apply(fitted);
    return workers.map(factors.length, k -> perturbations().slopes(k, function, here));
  }

  /** The variance of each value. */
  static double[] variances(List<double[]> factors, int size) {
    double[] sums = new double[size];
    for (double[] factor : factors) {
      Arrays.setAll(sums, a -> sums[a] + factor[a] * factor[a]);
    }
    return sums;
  }
}
