package semicomp.multistate;

/** How one fitted hazard depends on the subjects. */
public interface Estimator {
  /** For a hazard that is given and not estimated. */
  Estimator KNOWN = (gradient, influence) -> {};

  /** Adds, for each subject of the cohort, their weight times a target's derivative in it. */
  void addInfluence(Gradient gradient, double[] influence);
}
