package semicomp.cohort;

/** The time scale of death after illness. */
public enum Clock {
  /** Time since the origin, as for the other transitions. */
  STUDY,
  /** Time since the illness. */
  RESET
}
