package semicomp.aft;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.proportional.WeibullRegression;

/**
 * The subjects in one transition's origin state, on the scale of log time.
 *
 * @param logTimes each one's exit and then, if entry is delayed, each one's entry
 * @param events the positions of those whose exit is this transition
 * @param columns centred and scaled
 */
record LogTimeSample(int[] subjects, double[] logTimes, int[] events, double[][] columns) {
  /**
   * A bandwidth for the density this far under the other would only come from equal event times.
   */
  private static final double NARROWEST = 0.02;

  /** A start is not taken further out than this, in log time per typical spread. */
  private static final double FARTHEST_START = 3;

  /** The bandwidths of the kernel density and of the kernel distribution function. */
  record Bandwidths(double density, double distribution) {
    Bandwidths times(double factor) {
      return new Bandwidths(factor * density, factor * distribution);
    }
  }

  int size() {
    return subjects.length;
  }

  boolean delayed() {
    return logTimes.length > size();
  }

  /** The log times less the linear predictor. */
  double[] residuals(double[] coefficients) {
    double[] predictor = new double[size()];
    Vectors.combine(columns, coefficients, predictor);
    double[] residuals = logTimes.clone();
    for (int from = 0; from < residuals.length; from += size()) {
      for (int j = 0; j < predictor.length; j++) {
        residuals[from + j] -= predictor[j];
      }
    }
    return residuals;
  }

  /**
   * Kats and Gorfine's bandwidths (section 2.3.1) at a smoothing of 1, given a weight per member.
   */
  Bandwidths bandwidths(double[] weights) {
    double ofEvents = deviation(events, weights);
    double ofExits = deviation(IntStream.range(0, size()).toArray(), weights);
    double distribution = Math.cbrt(4. / size()) * ofExits;
    double density = Math.pow(8 * Math.sqrt(2) / 3 / size(), 0.2) * ofEvents;
    return new Bandwidths(Math.max(density, NARROWEST * distribution), distribution);
  }

  /** The standard deviation of the events' residuals. */
  double spread(double[] coefficients) {
    double[][] column = {Vectors.select(residuals(coefficients), events)};
    return Scaling.standard(column, Vectors.filled(events.length, 1)).scale()[0];
  }

  private double deviation(int[] positions, double[] weights) {
    double[][] column = {Vectors.select(logTimes, positions)};
    return Scaling.standard(column, Vectors.select(weights, positions)).scale()[0];
  }

  /** The default start: a Weibull regression's coefficients on log time. */
  double[] start(KernelWeights masses) {
    WeibullRegression model =
        new WeibullRegression(
            clipped(SmoothProfile.OUTLYING), logTimes, masses.weights, masses.events);
    return Arrays.stream(model.fit().slopes())
        .map(slope -> Math.max(-FARTHEST_START, Math.min(FARTHEST_START, slope)))
        .toArray();
  }

  /** The columns with outliers pulled in to this many typical spreads. */
  double[][] clipped(double limit) {
    return Arrays.stream(columns)
        .map(
            column ->
                Arrays.stream(column).map(x -> Math.max(-limit, Math.min(limit, x))).toArray())
        .toArray(double[][]::new);
  }
}
