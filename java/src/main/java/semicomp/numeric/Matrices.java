package semicomp.numeric;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/** The one class that knows EJML. */
public final class Matrices {
  private Matrices() {}

  /** Eigenvalues, and a unit eigenvector for each. */
  public record Spectrum(double[] values, double[][] vectors) {}

  /** Decomposes a finite symmetric matrix, of which only the lower triangle is read. */
  public static Spectrum spectrum(double[][] matrix) {
    int size = matrix.length;
    DMatrixRMaj full = new DMatrixRMaj(size, size);
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        full.set(a, b, matrix[Math.max(a, b)][Math.min(a, b)]);
      }
    }
    SymmetricQRAlgorithmDecomposition_DDRM solver =
        new SymmetricQRAlgorithmDecomposition_DDRM(true);
    if (size > 0 && !solver.decompose(full)) {
      throw new ArithmeticException("the eigenvalues did not converge");
    }
    Spectrum spectrum = new Spectrum(new double[size], new double[size][]);
    for (int a = 0; a < size; a++) {
      spectrum.values[a] = solver.getEigenvalue(a).real;
      spectrum.vectors[a] = solver.getEigenVector(a).getData();
    }
    return spectrum;
  }

  /** The inverse of a square matrix, by rows; empty if it is singular or not finite. */
  public static Optional<double[][]> inverse(double[][] matrix) {
    if (matrix.length == 0) {
      return Optional.of(matrix);
    }
    DMatrixRMaj full = new DMatrixRMaj(matrix);
    return CommonOps_DDRM.invert(full) && Double.isFinite(Vectors.sum(full.getData()))
        ? Optional.of(full.get2DData())
        : Optional.empty();
  }

  /** A matrix, by rows, times a vector. */
  public static double[] times(double[][] rows, double[] vector) {
    double[] product = new double[rows.length];
    for (int a = 0; a < rows.length; a++) {
      product[a] = Vectors.dot(rows[a], vector);
    }
    return product;
  }

  /** The sum of each vector's outer product with itself. */
  public static double[][] outerSum(double[][] vectors, int size) {
    double[][] sum = new double[size][size];
    for (double[] vector : vectors) {
      for (int a = 0; a < size; a++) {
        Vectors.addScaled(sum[a], vector[a], vector);
      }
    }
    return sum;
  }
}
