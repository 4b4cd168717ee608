package semicomp.aft;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Spells;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.inference.Clusters;
import semicomp.inference.CoxStep;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;
import semicomp.proportional.CoxLikelihood;

/**
 * Checks a fit's time ratios. On clocks rescaled by the right ones the covariates have no effect
 * left, so a Cox model of those times, with the log frailties as an offset, has nothing to find.
 */
final class TimeRatioCheck {
  private TimeRatioCheck() {}

  /** A z statistic for each regression coefficient, in the order shown; NaN where aliased. */
  static double[] statistics(
      AftDesign design, AftParameters parameters, double[] weights, Optional<Clusters> clusters) {
    return ByTransition.NAMES.join(
        transition -> {
          CoxStep step = step(design, transition, parameters, weights, clusters);
          double[] z = new double[step.steps().length];
          Arrays.setAll(z, a -> step.steps()[a] / step.errors()[a]);
          return design.blocks.get(transition).spread(z, Double.NaN);
        });
  }

  /** The Cox step from zero for one transition, on the standard scale. */
  static CoxStep step(
      AftDesign design,
      Transition which,
      AftParameters parameters,
      double[] weights,
      Optional<Clusters> clusters) {
    LogTimeSample transition = design.blocks.get(which).sample();
    double[] residuals = transition.residuals(design.point(parameters, which));
    Spells spells =
        rescaled(
            transition, residuals, which == Transition.DEATH ? design.fellIll : new boolean[0]);
    CoxLikelihood likelihood = new CoxLikelihood(CoxDesign.of(spells, transition.columns()));
    likelihood.weigh(Vectors.select(weights, transition.subjects()));
    if (parameters.frailties().length > 0) {
      double[] atRisk = new double[weights.length];
      Vectors.multiply(weights, parameters.frailties(), atRisk, 0, atRisk.length);
      likelihood.weighRisk(atRisk);
    }
    likelihood.moveTo(new double[transition.columns().length]);
    return CoxStep.of(likelihood, spells, clusters);
  }

  /** The spells on the residuals' scale; the flagged subjects leave just before their exit. */
  private static Spells rescaled(LogTimeSample transition, double[] residuals, boolean[] early) {
    int size = transition.size();
    double[] distinct = distinct(residuals);
    boolean[] event = new boolean[size];
    Arrays.stream(transition.events()).forEach(j -> event[j] = true);
    Spells.Builder builder = new Spells.Builder(size);
    for (int j = 0; j < size; j++) {
      int subject = transition.subjects()[j];
      builder.add(
          subject,
          transition.delayed() ? rank(distinct, residuals[size + j]) : 0,
          rank(distinct, residuals[j]) - (early.length > 0 && early[subject] ? 1 : 0),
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
