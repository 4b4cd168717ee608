package semicomp.cohort;

/** The three transitions of the illness-death model, in the order in which they are shown. */
public enum Transition {
  ILLNESS,
  /** Death without illness. */
  DEATH,
  DEATH_AFTER
}
