package semicomp.prediction;

import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Vectors;

/**
 * Curves in the time of illness, of which every predictor of death after illness is a combination.
 * A subject has a row at each of its cells.
 *
 * @param curves by curve and cell; the first is constant
 * @param cells where each curve is one, and all later curves are zero
 */
public record OnsetBasis(double[][] curves, int[] cells) implements OnsetLayout {
  /** For predictors that do not change with the time of illness. */
  public static final OnsetBasis CONSTANT = new OnsetBasis(new double[1][0], new int[1]);

  /** Subjects whose loadings differ by no more than this differ by rounding. */
  private static final double ALIKE = 1e-11;

  @Override
  public int firstRow(int subject) {
    return subject * cells.length;
  }

  @Override
  public OnsetShifts shifts(int[] subjects, double[] predictors) {
    if (cells.length == 1) {
      return OnsetShifts.shared(new double[1], subjects.length);
    }
    double[][] varying = Arrays.copyOfRange(curves, 1, curves.length);
    double[][] loadings =
        Arrays.stream(subjects)
            .mapToObj(i -> loadings(predictors, firstRow(i)))
            .toArray(double[][]::new);
    double[] first =
        Arrays.stream(loadings)
            .filter(own -> Double.isFinite(Vectors.sum(own)))
            .findFirst()
            .orElse(new double[varying.length]);
    boolean alike = true;
    for (int i = 0; i < loadings.length; i++) {
      alike &=
          Double.isNaN(predictors[firstRow(subjects[i])])
              || Vectors.distance(loadings[i], first) < ALIKE;
    }
    if (!alike) {
      return new OnsetShifts(
          new double[1],
          varying,
          Arrays.stream(loadings)
              .map(own -> List.<OnsetShift>of(new OnsetShift.Linear(own)))
              .toList());
    }
    double[] shared = new double[curves[0].length];
    Vectors.combine(varying, first, shared);
    return OnsetShifts.shared(shared, subjects.length);
  }

  private double[] loadings(double[] predictors, int firstRow) {
    double[] loadings = new double[cells.length];
    for (int m = 0; m < cells.length; m++) {
      loadings[m] = predictors[firstRow + m];
      for (int k = 0; k < m; k++) {
        loadings[m] -= loadings[k] * curves[k][cells[m]];
      }
    }
    return Arrays.copyOfRange(loadings, 1, loadings.length);
  }
}
