package semicomp.simulation;

import semicomp.inference.RandomStream;

/** Who takes part in a simulated study, and for how long. */
public interface Enrolment {
  /**
   * One participant.
   *
   * @param subject their number in the {@link PathModel}
   * @param entry 0 for the very start
   * @param onset when they fell ill, if that was by entry; else infinity
   * @param level their confounder's at entry
   * @param end when they are censored if they live
   */
  record Entrant(int subject, int arm, double entry, double onset, int level, double end) {}

  /** The participant with some number, from 0. */
  Entrant draw(int number, RandomStream random);
}
