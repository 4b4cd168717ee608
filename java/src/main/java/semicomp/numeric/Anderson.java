package semicomp.numeric;

import java.util.ArrayList;
import java.util.List;

/**
 * Anderson's acceleration of a fixed-point iteration: the next point is the mixture of the last few
 * passes' results whose residual would be least. Near a solution it removes several slow directions
 * at once, where {@link Squarem} removes one.
 */
final class Anderson {
  private static final int MEMORY = 8;

  /**
   * A change of the residual that adds less than this share of its square to the others is idle.
   */
  private static final double DEPENDENT = 1e-10;

  /** The changes from pass to pass, newest first, scaled so that the residual's has length 1. */
  private final List<double[]> residualChanges = new ArrayList<>();

  private final List<double[]> resultChanges = new ArrayList<>();
  private double[][] gram = new double[0][0];
  private double[] residual = new double[0];
  private double[] result = new double[0];

  /** Takes in a pass, and returns the point to try next. */
  double[] next(double[] from, double[] to) {
    double[] latest = to.clone();
    Vectors.addScaled(latest, -1, from);
    if (residual.length > 0) {
      Vectors.addScaled(residual, -1, latest);
      Vectors.addScaled(result, -1, to);
      remember(residual, result);
    }
    residual = latest;
    result = to.clone();
    double[] right = residualChanges.stream().mapToDouble(d -> Vectors.dot(d, latest)).toArray();
    double[] shares = new Cholesky(gram, DEPENDENT, new boolean[right.length]).solve(right);
    double[] next = to.clone();
    for (int k = 0; k < shares.length; k++) {
      Vectors.addScaled(next, -shares[k], resultChanges.get(k));
    }
    return next;
  }

  private void remember(double[] residualChange, double[] resultChange) {
    double length = Math.sqrt(Vectors.dot(residualChange, residualChange));
    if (!(length > 0)) {
      return;
    }
    Vectors.scale(residualChange, 1 / length);
    Vectors.scale(resultChange, 1 / length);
    residualChanges.add(0, residualChange);
    resultChanges.add(0, resultChange);
    if (residualChanges.size() > MEMORY) {
      residualChanges.remove(MEMORY);
      resultChanges.remove(MEMORY);
    }
    double[][] grown = new double[residualChanges.size()][residualChanges.size()];
    for (int a = 0; a < grown.length; a++) {
      grown[a][0] = Vectors.dot(residualChanges.get(a), residualChange);
      for (int b = 1; b <= a; b++) {
        grown[a][b] = gram[a - 1][b - 1];
      }
    }
    gram = grown;
  }
}
