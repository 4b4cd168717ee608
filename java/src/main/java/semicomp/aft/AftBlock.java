package semicomp.aft;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.cohort.Spells;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;

/**
 * One transition of the AFT model, as all threads share it.
 *
 * @param kept the positions of the user's columns that are not aliased
 * @param bandwidths at a smoothing of 1
 */
record AftBlock(
    LogTimeSample sample, Scaling scaling, int[] kept, LogTimeSample.Bandwidths bandwidths) {
  /** From the spells, their log times, and columns and weights that have a value per subject. */
  static AftBlock of(Spells spells, double[] logTimes, double[][] covariates, double[] weights) {
    int[] subjects = spells.subject();
    int[] ended = IntStream.range(0, subjects.length).filter(j -> spells.event()[j]).toArray();
    double[] own = Vectors.select(weights, subjects);
    double[][] raw = Vectors.select(covariates, subjects);
    Scaling scaling = Scaling.robust(raw);
    double[][] columns = scaling.apply(raw);
    // At zero coefficients, a logistic model's information is the columns' cross-product.
    boolean[] aliased =
        Newton.aliased(
            new Logit(Logit.withIntercept(columns, own.length), own, new double[][] {own}));
    int[] kept = IntStream.range(0, columns.length).filter(a -> !aliased[a + 1]).toArray();
    double[][] used = Arrays.stream(kept).mapToObj(a -> columns[a]).toArray(double[][]::new);
    LogTimeSample sample = new LogTimeSample(subjects, logTimes, ended, used);
    return new AftBlock(sample, scaling, kept, sample.bandwidths(own));
  }

  /** The number of the user's columns. */
  int width() {
    return scaling.scale().length;
  }

  /** A value per kept column, spread over the user's columns. */
  double[] spread(double[] values, double aliased) {
    double[] all = Vectors.filled(width(), aliased);
    for (int a = 0; a < kept.length; a++) {
      all[kept[a]] = values[a];
    }
    return all;
  }

  /** Coefficients on the user's scale, 0 where aliased. */
  double[] toUser(double[] point) {
    return scaling.toUser(spread(point, 0));
  }

  /** Undoes {@link #toUser}. */
  double[] fromUser(double[] coefficients) {
    return Vectors.select(scaling.fromUser(coefficients), kept);
  }

  HazardSmoother smoother(double smoothing) {
    return new HazardSmoother(bandwidths.times(smoothing));
  }
}
