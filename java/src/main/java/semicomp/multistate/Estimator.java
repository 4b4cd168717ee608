package semicomp.multistate;

/** How one fitted hazard depends on the subjects. */
public interface Estimator {
  /** For a hazard that is given and not estimated. */
  Estimator KNOWN = (byLogJump, byCoefficient, influence) -> {};

  /**
   * Adds, for each subject of the cohort, their weight times a target's derivative in that weight.
   *
   * @param byLogJump the target's slopes in the logs of the baseline's jumps
   * @param byCoefficient its slopes in the coefficients, with the baseline held at their centre
   */
  void addInfluence(double[] byLogJump, double[] byCoefficient, double[] influence);
}
