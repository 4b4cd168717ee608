package semicomp.parametric;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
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
        k -> {
          double[] point = fitted.values().clone();
          Vectors.addScaled(point, Perturbations.SIZE, factors[k]);
          return new FamilyPoint(point, fitted.resolution());
        });
  }

  /** The same factors for a function; a value that is not finite has none. */
  List<double[]> of(Function<FamilyPoint, double[]> function, Workers workers) {
    double[] here = function.apply(fitted);
    return workers.map(factors.length, k -> perturbations().slopes(k, function, here));
  }

  /** The covariance of each value with the one that a function names. */
  static double[] covariances(List<double[]> factors, int size, IntUnaryOperator partner) {
    int[] partners = IntStream.range(0, size).map(partner).toArray();
    double[] sums = new double[size];
    for (double[] factor : factors) {
      for (int a = 0; a < size; a++) {
        sums[a] += factor[a] * factor[partners[a]];
      }
    }
    return sums;
  }
}
