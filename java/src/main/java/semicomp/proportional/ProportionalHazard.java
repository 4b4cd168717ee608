package semicomp.proportional;

import java.util.Arrays;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * A fitted proportional hazard.
 *
 * @param centre the covariate values that the baseline belongs to
 * @param coefficients on the user's scale, and finite even where the estimate is not
 * @param jumps of the baseline, at the distinct event times of the full data
 * @param moving the jumps that move probability, which may be infinite; empty if they are the same
 */
public record ProportionalHazard(
    double[] centre, double[] coefficients, double[] jumps, double[] moving) {
  /** A hazard whose own jumps move probability. */
  public ProportionalHazard(double[] centre, double[] coefficients, double[] jumps) {
    this(centre, coefficients, jumps, new double[0]);
  }

  /** The same hazard, moving probability by its jumps times the given factors. */
  public ProportionalHazard moving(double[] factors) {
    double[] product = new double[jumps.length];
    Vectors.multiply(jumps, factors, product, 0, product.length);
    return new ProportionalHazard(centre, coefficients, jumps, product);
  }

  /** The same hazard with its first covariates measured from the given values. */
  public ProportionalHazard measuredFrom(double[] origin) {
    double[] moved = centre.clone();
    Arrays.setAll(moved, a -> centre[a] - (a < origin.length ? origin[a] : 0));
    return new ProportionalHazard(moved, coefficients, jumps, moving);
  }

  /** The jumps that move probability. */
  public double[] moved() {
    return moving.length > 0 ? moving : jumps;
  }

  /** The hazard in one level of a stratified baseline. */
  public ProportionalHazard inLevel(JumpTimes times, int level) {
    int from = times.start(level);
    int to = times.start(level + 1);
    return times.levels() == 1
        ? this
        : new ProportionalHazard(
            centre,
            coefficients,
            Arrays.copyOfRange(jumps, from, to),
            Arrays.copyOfRange(moved(), from, to));
  }

  /** The cumulative hazard at covariates zero in one level after another; NaN past its end. */
  public double[] baselines(JumpTimes times, double[] at) {
    double[][] values = new double[times.levels()][];
    for (int level = 0; level < values.length; level++) {
      values[level] = inLevel(times, level).baseline(times.times(level), at);
      for (int t = 0; t < at.length; t++) {
        values[level][t] = times.past(level, at[t]) ? Double.NaN : values[level][t];
      }
    }
    return Vectors.join(values);
  }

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
