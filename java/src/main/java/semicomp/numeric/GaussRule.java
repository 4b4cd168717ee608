package semicomp.numeric;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;

/** The nodes and weights of a Gaussian quadrature. */
public record GaussRule(double[] nodes, double[] weights) {
  private static final Map<Integer, GaussRule> KNOWN = new ConcurrentHashMap<>();

  /** For the mean over the unit interval. */
  public static GaussRule legendre(int size) {
    return KNOWN.computeIfAbsent(size, key -> of(size, 0.5, k -> k / Math.sqrt(16. * k * k - 4)));
  }

  /** For the mean over the standard normal law. */
  public static GaussRule hermite(int size) {
    return KNOWN.computeIfAbsent(-size, key -> of(size, 0, Math::sqrt));
  }

  /**
   * From the recurrence of the orthonormal polynomials. Commons Math finds Legendre's nodes in
   * decimal arithmetic, which takes longer than a fit.
   */
  private static GaussRule of(int size, double centre, IntToDoubleFunction link) {
    double[][] jacobi = new double[size][size];
    for (int k = 1; k < size; k++) {
      jacobi[k][k - 1] = link.applyAsDouble(k);
    }
    double[] nodes = Arrays.stream(Matrices.spectrum(jacobi).values()).sorted().toArray();
    double[] weights = new double[size];
    for (int m = 0; m < size; m++) {
      double previous = 0;
      double current = 1;
      double squares = 1;
      for (int k = 1; k < size; k++) {
        double next =
            (nodes[m] * current - (k > 1 ? jacobi[k - 1][k - 2] * previous : 0)) / jacobi[k][k - 1];
        previous = current;
        current = next;
        squares += next * next;
      }
      weights[m] = 1 / squares;
      nodes[m] += centre;
    }
    return new GaussRule(nodes, weights);
  }

  /** The number of nodes. */
  public int size() {
    return nodes.length;
  }
}
