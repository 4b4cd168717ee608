package semicomp.interventional;

import java.util.Arrays;
import semicomp.cohort.Cohort;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.multistate.Hazard;
import semicomp.multistate.Histories;
import semicomp.numeric.Vectors;
import semicomp.proportional.ProportionalHazard;

/**
 * A confounder that is measured at the start and at common visits. A visit falls after everything
 * else at its time.
 *
 * @param levels by period, the first of which runs until the first visit, each subject's level from
 *     0. Before their entry it is their first.
 */
record Visits(Cohort cohort, double[] times, int[][] levels) {
  /** Whether a subject was under observation both before a visit and after it. */
  boolean attends(int subject, int visit) {
    int first = cohort.first()[subject];
    return (first == 0 || Ties.justAfter(cohort.times()[first - 1]) < times[visit])
        && cohort.times()[cohort.death().rank()[subject]] > Ties.justAfter(times[visit]);
  }

  /** A subject's state just before a visit. */
  int state(int subject, int visit, int count) {
    boolean ill =
        cohort.illness().seen()[subject]
            && cohort.times()[cohort.illness().rank()[subject]] <= Ties.justAfter(times[visit]);
    return levels[visit][subject] + (ill ? count : 0);
  }

  /** Adds a subject's measurements to their path. */
  void addTo(Histories.Path path, int subject, ConfoundedStates states) {
    path.begin(levels[0][subject]);
    for (int v = 0; v < times.length; v++) {
      if (attends(subject, v)) {
        states.addVisit(path, cohort.firstAfter(times[v]) - 1, levels[v + 1][subject]);
      }
    }
  }

  /** The hazard that moves everyone at each visit. */
  Hazard certain() {
    return hazard(
        new ProportionalHazard(
            new double[0], new double[0], Vectors.filled(times.length, Double.POSITIVE_INFINITY)));
  }

  /** A hazard that jumps just after each visit's time, and so after the events tied with it. */
  Hazard hazard(ProportionalHazard fitted) {
    return new Hazard(
        new JumpTimes(Arrays.stream(times).map(time -> time * (1 + Ties.TOLERANCE / 2)).toArray()),
        fitted);
  }
}
