package semicomp;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.numeric.Convergence;

/** Random data for the tests. */
public final class Samples {
  public static final Convergence TIGHT = new Convergence(1e-10, 5000);

  private Samples() {}

  /** A study with a confounder, standard normal covariates and unequal weights. */
  public record Study(Cohort cohort, Events confounder, double[][] x, double[] weights) {}

  /**
   * An illness-death study in which the controls come first.
   *
   * @param frailty the standard deviation of a log-normal frailty
   * @param step times are rounded up to a multiple of this, if it is positive
   */
  public static Study study(long seed, int size, int covariates, double frailty, double step) {
    Random random = new Random(seed);
    double[][] x = new double[covariates][size];
    double[][] time = new double[3][size];
    boolean[][] seen = new boolean[3][size];
    int[] arm = new int[size];
    for (int i = 0; i < size; i++) {
      arm[i] = 2 * i / size;
      double shared = frailty * random.nextGaussian();
      double[] rate = {shared, shared - 0.5 * arm[i], shared - 0.7};
      for (int a = 0; a < covariates; a++) {
        x[a][i] = random.nextGaussian();
        for (int k = 0; k < 3; k++) {
          rate[k] += 0.4 * Math.cos(a + 2.0 * k + a * k + arm[i]) * x[a][i];
        }
      }
      for (int k = 0; k < 3; k++) {
        time[k][i] = -Math.log(random.nextDouble()) / Math.exp(rate[k]);
      }
      if (time[1][i] < time[2][i]) {
        time[2][i] = time[1][i] + (time[2][i] - time[1][i]) / 3;
      }
      double end = Math.min(time[2][i], 4 * random.nextDouble());
      for (int k = 0; k < 3; k++) {
        seen[k][i] = time[k][i] <= end;
        double exact = Math.min(time[k][i], end);
        time[k][i] = step > 0 ? step * Math.ceil(exact / step) : exact;
      }
    }
    double[] times =
        Arrays.stream(time).flatMapToDouble(DoubleStream::of).sorted().distinct().toArray();
    Events[] events = new Events[3];
    Arrays.setAll(events, k -> new Events(ranks(times, time[k]), seen[k]));
    double[] weights = random.doubles(size, 0.5, 1.5).toArray();
    return new Study(new Cohort(times, events[1], events[2], arm), events[0], x, weights);
  }

  /** The position of each value among the distinct ones. */
  public static int[] ranks(double[] distinct, double[] values) {
    return Arrays.stream(values).mapToInt(t -> Arrays.binarySearch(distinct, t)).toArray();
  }

  /** A copy with one element moved. */
  public static double[] moved(double[] point, int element, double by) {
    double[] moved = point.clone();
    moved[element] += by;
    return moved;
  }
}
