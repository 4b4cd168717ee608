package semicomp.proportional;

import java.util.Arrays;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.numeric.Vectors;

/**
 * Spells and their covariate columns, indexed once and shared by all threads. Each column is zero
 * outside the spells from {@code start} to before {@code end}, which block-diagonal designs
 * exploit.
 */
public record CoxDesign(RiskSets sets, double[][] columns, int[] start, int[] end, double[] reach) {
  /** Indexes columns that have a value per spell. */
  public static CoxDesign of(Spells spells, double[][] columns) {
    int[] start = new int[columns.length];
    int[] end = new int[columns.length];
    double[] reach = new double[columns.length];
    for (int a = 0; a < columns.length; a++) {
      end[a] = spells.size();
      while (end[a] > 0 && columns[a][end[a] - 1] == 0) {
        end[a]--;
      }
      while (start[a] < end[a] && columns[a][start[a]] == 0) {
        start[a]++;
      }
      // Sums over all spells are the quicker, unless much can be left out.
      if (end[a] - start[a] > 0.7 * spells.size()) {
        start[a] = 0;
        end[a] = spells.size();
      }
      reach[a] = Vectors.maxAbs(columns[a]);
    }
    return new CoxDesign(new RiskSets(spells), columns, start, end, reach);
  }

  /** The number of columns. */
  public int width() {
    return columns.length;
  }

  /** Writes each spell's linear predictor. */
  public void predict(double[] coefficients, double[] predictor) {
    Arrays.fill(predictor, 0);
    for (int a = 0; a < columns.length; a++) {
      Vectors.addScaled(predictor, coefficients[a], columns[a], start[a], end[a]);
    }
  }
}
