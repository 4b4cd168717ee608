package semicomp.marginal;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.inference.Clusters;
import semicomp.numeric.Vectors;

/**
 * Tests whether death after illness depends on the time of illness otherwise than the model says. A
 * test in a Cox model would reject the model's own dependence.
 */
final class OnsetTest {
  private OnsetTest() {}

  /**
   * The chi-square for the covariance of the martingale residuals with the rank of that time. It
   * takes the fit as known, and so is conservative.
   *
   * @param alive for each of the ill, the fitted chance of surviving as long as they did
   */
  static double statistic(Cohort cohort, double[] alive, double[] weights, Clusters clusters) {
    int[] ill = IntStream.range(0, cohort.size()).filter(i -> cohort.illness().seen()[i]).toArray();
    int[] onsets = Arrays.stream(ill).map(i -> cohort.illness().rank()[i]).toArray();
    int[] below = new Events(onsets, new boolean[0]).countsBelow(cohort.times().length);
    double[] ranks =
        Arrays.stream(onsets).mapToDouble(j -> (below[j] + below[j + 1]) / 2.).toArray();
    double[] expected =
        Arrays.stream(ill).mapToDouble(i -> -weights[i] * Math.log(alive[i])).toArray();
    double centre = Vectors.dot(ranks, expected) / Vectors.sum(expected);
    double[] scores = new double[cohort.size()];
    for (int k = 0; k < ill.length; k++) {
      scores[ill[k]] =
          (ranks[k] - centre)
              * ((cohort.death().seen()[ill[k]] ? weights[ill[k]] : 0) - expected[k]);
    }
    double[] totals = clusters.totals(scores);
    return Math.pow(Vectors.sum(totals), 2) / Vectors.dot(totals, totals);
  }
}
