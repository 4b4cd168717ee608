package semicomp.prediction;

import semicomp.cohort.Cohort;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * What happened to some subjects, in plain times.
 *
 * @param onset the first time known ill, or the end of follow-up without it
 * @param entry when follow-up began; 0 for the very start
 * @param lastHealthy the last time known healthy, which is the onset unless illness shows at visits
 */
public record Outcomes(
    double[] onset,
    boolean[] ill,
    double[] end,
    boolean[] dead,
    double[] entry,
    double[] lastHealthy) {
  /** Those of a cohort in which illness is seen as it happens. */
  public static Outcomes of(Cohort cohort) {
    double[] times = cohort.times();
    double[] onset = Vectors.select(times, cohort.illness().rank());
    return new Outcomes(
        onset,
        cohort.illness().seen(),
        Vectors.select(times, cohort.death().rank()),
        cohort.death().seen(),
        Vectors.select(Vectors.join(new double[1], times), cohort.first()),
        onset);
  }

  /** The same subjects, last known healthy at the given times. */
  public Outcomes healthyUntil(double[] times) {
    return new Outcomes(onset, ill, end, dead, entry, times);
  }

  /** The same, but that whoever is known to fall ill at their last time does so earlier. */
  public Outcomes withLead(double lead) {
    double[] first = onset.clone();
    double[] last = lastHealthy.clone();
    for (int i = 0; i < first.length; i++) {
      if (ill[i] && Ties.justAfter(last[i]) >= end[i]) {
        first[i] = Math.max(entry[i], end[i] - lead);
        last[i] = first[i];
      }
    }
    return new Outcomes(first, ill, end, dead, entry, last);
  }

  /** The number of subjects. */
  public int size() {
    return end.length;
  }
}
