package semicomp.inference;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.cohort.Spells;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;
import semicomp.proportional.CoxLikelihood;

/**
 * One transition on clocks rescaled by fitted time ratios. If those are right the covariates have
 * no effect left, so a Cox model of these times, with the log frailties as an offset, finds
 * nothing.
 *
 * @param residuals each member's log exit less their linear predictor and then, if entry is
 *     delayed, the same for each one's entry
 * @param early by subject, who leaves just before their exit; empty for nobody
 */
public record RescaledClock(int[] subjects, double[] residuals, boolean[] event, boolean[] early) {
  /** The Cox step from zero, given the members' columns, and frailties by subject or none. */
  public CoxStep step(
      double[][] columns, double[] weights, double[] frailties, Optional<Clusters> clusters) {
    Spells spells = spells();
    CoxLikelihood likelihood = new CoxLikelihood(CoxDesign.of(spells, columns));
    likelihood.weigh(Vectors.select(weights, subjects));
    if (frailties.length > 0) {
      double[] atRisk = new double[weights.length];
      Vectors.multiply(weights, frailties, atRisk, 0, atRisk.length);
      likelihood.weighRisk(atRisk);
    }
    likelihood.moveTo(new double[columns.length]);
    return CoxStep.of(likelihood, spells, clusters);
  }

  private Spells spells() {
    int size = subjects.length;
    double[] distinct = distinct(residuals);
    Spells.Builder builder = new Spells.Builder(size);
    for (int j = 0; j < size; j++) {
      builder.add(
          subjects[j],
          residuals.length > size ? rank(distinct, residuals[size + j]) : 0,
          rank(distinct, residuals[j]) - (early.length > 0 && early[subjects[j]] ? 1 : 0),
          event[j]);
    }
    return builder.build();
  }

  /** The lowest of each run of log times that differ by mere rounding. */
  private static double[] distinct(double[] logTimes) {
    double[] sorted = Arrays.stream(logTimes).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(j -> j == 0 || sorted[j] - sorted[j - 1] > Ties.TOLERANCE)
        .mapToDouble(j -> sorted[j])
        .toArray();
  }

  private static int rank(double[] distinct, double logTime) {
    int found = Arrays.binarySearch(distinct, logTime);
    return found >= 0 ? found : -found - 2;
  }
}
