package semicomp.aft;

import java.util.Arrays;
import java.util.Optional;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.inference.Clusters;
import semicomp.inference.CoxStep;
import semicomp.inference.RescaledClock;

/** Checks a fit's time ratios on each transition's {@link RescaledClock}. */
final class TimeRatioCheck {
  private TimeRatioCheck() {}

  /** A z statistic for each regression coefficient, in the order shown; NaN where aliased. */
  static double[] statistics(
      AftDesign design, AftParameters parameters, double[] weights, Optional<Clusters> clusters) {
    return ByTransition.NAMES.join(
        transition -> {
          CoxStep step = step(design, transition, parameters, weights, clusters);
          return design.blocks.get(transition).spread(step.statistics(), Double.NaN);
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
    boolean[] event = new boolean[transition.size()];
    Arrays.stream(transition.events()).forEach(j -> event[j] = true);
    return new RescaledClock(
            transition.subjects(),
            residuals,
            event,
            which == Transition.DEATH ? design.fellIll : new boolean[0])
        .step(transition.columns(), weights, parameters.frailties(), clusters);
  }
}
