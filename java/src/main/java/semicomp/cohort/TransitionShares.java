package semicomp.cohort;

/** One arm's weighted risk set, and the share of it that makes a transition, at every rank. */
public final class TransitionShares {
  public final double[] atRisk;
  public final double[] share;
  private final Spells spells;
  private final double[] weights;

  /** Sums the spells of one arm's subjects, given a weight per subject. */
  public TransitionShares(Spells spells, int ranks, int[] arms, int arm, double[] subjectWeights) {
    this.spells = spells;
    weights = new double[spells.size()];
    atRisk = new double[ranks];
    share = new double[ranks];
    int[] heads = new int[ranks];
    int[] events = new int[ranks];
    for (int r = 0; r < weights.length; r++) {
      int i = spells.subject()[r];
      int first = spells.first()[r];
      int last = spells.last()[r];
      if (arms[i] == arm && subjectWeights[i] != 0 && first <= last) {
        weights[r] = subjectWeights[i];
        atRisk[last] += weights[r];
        heads[last]++;
        share[last] += spells.event()[r] ? weights[r] : 0;
        events[last] += spells.event()[r] ? 1 : 0;
        if (first > 0) {
          atRisk[first - 1] -= weights[r];
          heads[first - 1]--;
        }
      }
    }
    // Head counts keep an empty risk set at 0 and a whole one at 1, whatever the weights' rounding.
    double later = 0;
    for (int j = ranks - 1, count = 0; j >= 0; j--) {
      count += heads[j];
      later = count == events[j] ? share[j] : Math.max(later + atRisk[j], share[j]);
      atRisk[j] = later;
      share[j] = ArmRates.share(share[j], later);
    }
  }

  /** Adds each subject's weight times derivative of a target, given its slopes in the shares. */
  public void addInfluence(double[] slopes, double[] influence) {
    double[] staying = new double[share.length + 1];
    for (int j = 0; j < share.length; j++) {
      staying[j + 1] = staying[j] + ArmRates.share(slopes[j] * share[j], atRisk[j]);
    }
    for (int r = 0; r < weights.length; r++) {
      if (weights[r] != 0) {
        int last = spells.last()[r];
        double event = spells.event()[r] ? slopes[last] / atRisk[last] : 0;
        influence[spells.subject()[r]] +=
            weights[r] * (event - staying[last + 1] + staying[spells.first()[r]]);
      }
    }
  }
}
