package semicomp.proportional;

import java.util.Arrays;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * A fitted proportional hazard.
 *
 * @param centre the covariate values that the baseline belongs to
 * @param coefficients on the user's scale, and finite even where the estimate is not
 * @param jumps of the baseline, at the distinct event times of the full data
 */
public record ProportionalHazard(double[] centre, double[] coefficients, double[] jumps) {
  /** Each row's log hazard ratio; covariates beyond the given columns are zero. */
  public double[] predictor(double[][] columns, int rows) {
    double[] predictor =
        Vectors.filled(rows, -Vectors.dot(centre, coefficients, columns.length, centre.length));
    for (int a = 0; a < columns.length; a++) {
      double[] column = columns[a];
      double shift = centre[a];
      double slope = coefficients[a];
      for (int i = 0; i < rows; i++) {
        predictor[i] += (column[i] - shift) * slope;
      }
    }
    return predictor;
  }

  /** The sums of the first 0, 1, 2, ... jumps. */
  public double[] cumulative() {
    double[] sums = new double[jumps.length + 1];
    for (int j = 0; j < jumps.length; j++) {
      sums[j + 1] = sums[j] + jumps[j];
    }
    return sums;
  }

  /** The cumulative hazard at covariates zero, at each of the given times. */
  public double[] baseline(double[] eventTimes, double[] times) {
    double[] sums = cumulative();
    double ratio = Math.exp(-Vectors.dot(centre, coefficients));
    return Arrays.stream(times)
        .map(time -> sums[Ties.countThrough(eventTimes, time)])
        .map(sum -> sum == 0 ? 0 : sum * ratio)
        .toArray();
  }
}
