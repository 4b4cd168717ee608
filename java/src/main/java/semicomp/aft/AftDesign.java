package semicomp.aft;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Spells;
import semicomp.cohort.Transition;

/** The three transitions of a cohort, with their scalings and bandwidths, shared by all threads. */
final class AftDesign {
  /** The smoothing of the baseline hazards, whatever that of the coefficients. */
  static final double HAZARD_SMOOTHING = 0.01;

  final ByTransition<AftBlock> blocks;

  /** Each subject's number of events. */
  final int[] events;

  final boolean[] fellIll;

  private final double lead;

  /** From each transition's columns, which have a value for every subject, and sampling weights. */
  AftDesign(Cohort cohort, ByTransition<double[][]> covariates, double[] weights, double lead) {
    this.lead = lead;
    events = new int[cohort.size()];
    fellIll = cohort.illness().seen();
    Arrays.setAll(events, i -> (fellIll[i] ? 1 : 0) + (cohort.death().seen()[i] ? 1 : 0));
    ByTransition<Spells> all = cohort.transitions();
    blocks =
        ByTransition.of(
            t ->
                AftBlock.of(
                    all.get(t),
                    logTimes(cohort, all.get(t).subject(), t == Transition.DEATH_AFTER),
                    covariates.get(t),
                    weights));
  }

  private double[] logTimes(Cohort cohort, int[] subjects, boolean ill) {
    double[] logs = new double[subjects.length * (ill ? 2 : 1)];
    for (int j = 0; j < subjects.length; j++) {
      double onset = cohort.times()[cohort.illness().rank()[subjects[j]]];
      double end = cohort.times()[cohort.death().rank()[subjects[j]]];
      logs[j] = Math.log(ill ? end : onset);
      if (ill) {
        logs[subjects.length + j] = Math.log(onset == end ? onset - lead : onset);
      }
    }
    return logs;
  }

  /** How much earlier someone enters who falls ill at their last time. */
  double lead() {
    return lead;
  }

  /** A transition's coefficients on the standard scale. */
  double[] point(AftParameters parameters, Transition transition) {
    return blocks.get(transition).fromUser(parameters.coefficients().get(transition));
  }
}
