package semicomp.numeric;

import java.util.Arrays;

/**
 * Solves a positive semidefinite system, leaving out each column that the earlier ones explain.
 * EJML's factorisations either refuse such a matrix or reorder its columns, whereas users expect
 * the later of two aliased terms to be dropped.
 */
public final class Cholesky {
  private static final double COLLINEAR = 1e-12;

  private final double[][] lower;
  private final boolean[] dropped;

  /**
   * Factors a matrix, of which only the lower triangle is read.
   *
   * @param floor the pivot at or under which a column is dropped
   * @param held columns to drop whatever their pivot
   */
  public Cholesky(double[][] matrix, double floor, boolean[] held) {
    int size = matrix.length;
    lower = new double[size][size];
    dropped = held.clone();
    for (int a = 0; a < size; a++) {
      double pivot = matrix[a][a] - Vectors.dot(lower[a], lower[a], 0, a);
      dropped[a] |= !(pivot > floor && pivot > COLLINEAR * matrix[a][a]);
      if (dropped[a]) {
        continue;
      }
      lower[a][a] = Math.sqrt(pivot);
      for (int b = a + 1; b < size; b++) {
        lower[b][a] = (matrix[b][a] - Vectors.dot(lower[b], lower[a], 0, a)) / lower[a][a];
      }
    }
  }

  /** Which columns were left out. */
  public boolean[] dropped() {
    return dropped.clone();
  }

  /** One column of the lower factor; zero if it was dropped. */
  public double[] column(int a) {
    return Arrays.stream(lower).mapToDouble(row -> row[a]).toArray();
  }

  /** The solution, with zero for each dropped column. */
  public double[] solve(double[] right) {
    int size = right.length;
    double[] x = new double[size];
    for (int a = 0; a < size; a++) {
      x[a] = dropped[a] ? 0 : (right[a] - Vectors.dot(lower[a], x, 0, a)) / lower[a][a];
    }
    for (int a = size - 1; a >= 0; a--) {
      if (!dropped[a]) {
        x[a] /= lower[a][a];
        Vectors.addScaled(x, -x[a], lower[a], 0, a);
      }
    }
    return x;
  }
}
