package semicomp.cohort;

/**
 * The subjects' histories, with every time given as its rank among the distinct times. At one time,
 * events fall in the order confounder, illness, death, censoring.
 *
 * @param times the distinct times, ascending
 * @param illness each subject's first event
 * @param death each subject's end of follow-up
 * @param arm 0 for control and 1 for treated; all 0 for a fit without arms
 */
public record Cohort(double[] times, Events illness, Events death, int[] arm) {
  /** The number of subjects. */
  public int size() {
    return arm.length;
  }

  /** The spells at risk of illness, of death without illness and of death after illness. */
  public ByTransition<Spells> transitions() {
    Spells.Builder toIllness = new Spells.Builder(size());
    Spells.Builder toDeath = new Spells.Builder(size());
    Spells.Builder afterIllness = new Spells.Builder(size());
    for (int i = 0; i < size(); i++) {
      int onset = illness.rank()[i];
      int exit = death.rank()[i];
      boolean dead = death.seen()[i];
      toIllness.add(i, 0, onset, illness.seen()[i]);
      if (illness.seen()[i]) {
        toDeath.add(i, 0, onset - 1, false);
        afterIllness.add(i, onset, exit, dead);
      } else {
        toDeath.add(i, 0, exit, dead);
      }
    }
    return new ByTransition<>(toIllness.build(), toDeath.build(), afterIllness.build());
  }
}
