package semicomp.prediction;

import java.util.Arrays;
import semicomp.numeric.Vectors;

/**
 * Curves in the time of illness, of which every predictor of death after illness is a combination.
 *
 * @param curves by curve and cell; the first is constant
 * @param cells where each curve is one, and all later curves are zero
 */
public record OnsetBasis(double[][] curves, int[] cells) {
  public static final OnsetBasis NONE = new OnsetBasis(new double[0][], new int[0]);

  /** Subjects whose loadings differ by no more than this differ by rounding. */
  private static final double ALIKE = 1e-11;

  /** The shifts of subjects with these predictors at the cells. */
  OnsetShifts shifts(double[][] predictors) {
    if (cells.length < 2) {
      return OnsetShifts.shared(new double[1]);
    }
    double[][] varying = Arrays.copyOfRange(curves, 1, curves.length);
    double[][] loadings = Arrays.stream(predictors).map(this::loadings).toArray(double[][]::new);
    double[] first =
        Arrays.stream(loadings)
            .filter(own -> Double.isFinite(Vectors.sum(own)))
            .findFirst()
            .orElse(new double[varying.length]);
    boolean alike = true;
    for (int i = 0; i < loadings.length; i++) {
      alike &= Double.isNaN(predictors[i][0]) || Vectors.distance(loadings[i], first) < ALIKE;
    }
    if (!alike) {
      return new OnsetShifts(new double[1], varying, loadings);
    }
    double[] shared = new double[curves[0].length];
    Vectors.combine(varying, first, shared);
    return OnsetShifts.shared(shared);
  }

  private double[] loadings(double[] predictors) {
    double[] loadings = new double[cells.length];
    for (int m = 0; m < cells.length; m++) {
      loadings[m] = predictors[m];
      for (int k = 0; k < m; k++) {
        loadings[m] -= loadings[k] * curves[k][cells[m]];
      }
    }
    return Arrays.copyOfRange(loadings, 1, loadings.length);
  }
}
