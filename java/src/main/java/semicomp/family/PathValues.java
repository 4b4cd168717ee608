package semicomp.family;

import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;

/** A number for each transition on each path; for death after illness, on each path through it. */
record PathValues(double[] illness, double[] death, double[] deathAfter) {
  static PathValues withRoom(int paths) {
    return new PathValues(new double[paths], new double[paths], new double[paths]);
  }

  double[] get(Transition transition) {
    return new ByTransition<>(illness, death, deathAfter).get(transition);
  }
}
