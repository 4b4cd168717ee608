package semicomp.prediction;

/** What a fitted regression says of some {@link NewRows}. Values run over times, then subjects. */
public interface Forecast {
  /**
   * The times at which illness may strike. Cell j ends at {@code ends[j]}, and its illnesses are
   * taken to fall at {@code onsets[j]}.
   */
  record Grid(double[] ends, double[] onsets) {}

  /** The chance of being alive and healthy, for someone who was just after an earlier time. */
  double[] healthy(double from, double[] times);

  /** That of being alive and ill at the ascending times; the grid begins after {@code from}. */
  double[] ill(Grid grid, double from, double[] times);

  /** That of being alive, given illness at each subject's onset. */
  double[] afterIllness(double[] onsets, double[] times);

  /** Each subject's chance of staying healthy from entry for as long as they did. */
  double[] stayedHealthy(Outcomes outcomes);

  /** That of surviving their illness for as long as they did; meaningful only for the ill. */
  double[] survivedIllness(Outcomes outcomes);

  /** The posterior mean of each subject's frailty. */
  double[] frailties(Outcomes outcomes);
}
