package semicomp.numeric;

import org.ejml.data.DMatrixRMaj;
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
}
