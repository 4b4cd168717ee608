package semicomp.cohort;

import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * The subjects' histories, with every time given as its rank among the distinct times. At one time,
 * events fall in the order confounder, illness, death, censoring.
 *
 * @param times the distinct times, ascending
 * @param illness each subject's first event
 * @param death each subject's end of follow-up
 * @param arm 0 for control and 1 for treated; all 0 for a fit without arms
 * @param first the first rank at which each subject is at risk: 0, or that after their entry. An
 *     event before it is a status at entry.
 */
public record Cohort(double[] times, Events illness, Events death, int[] arm, int[] first) {
  /** A cohort that is followed from the start. */
  public Cohort(double[] times, Events illness, Events death, int[] arm) {
    this(times, illness, death, arm, new int[arm.length]);
  }

  /** The number of subjects. */
  public int size() {
    return arm.length;
  }

  /** Half the smallest gap between times, zero among them. */
  public double halfSmallestGap() {
    return IntStream.range(0, times.length)
            .mapToDouble(j -> times[j] - (j == 0 ? 0 : times[j - 1]))
            .filter(gap -> gap > 0)
            .min()
            .orElse(0)
        / 2;
  }

  /** Whether anyone enters late. */
  public boolean delayed() {
    return Vectors.largest(first) > 0;
  }

  /** Whether a subject fell ill at or before entry. */
  public boolean illAtEntry(int subject) {
    return illness.seen()[subject] && illness.rank()[subject] < first[subject];
  }

  /** The first rank after a time; 0 for time 0, which stands for the very start. */
  public int firstAfter(double time) {
    return time > 0 ? Ties.countThrough(times, time) : 0;
  }

  /** The spells at risk of death in any state. */
  public TimedSpells alive() {
    int[] subjects = IntStream.range(0, size()).toArray();
    return new TimedSpells(
        new Spells(subjects, first, death.rank(), death.seen()), times, Clock.STUDY);
  }

  /** The spells at risk of each transition, on the study clock. */
  public ByTransition<Spells> transitions() {
    Spells.Builder toIllness = new Spells.Builder(size());
    Spells.Builder toDeath = new Spells.Builder(size());
    Spells.Builder afterIllness = new Spells.Builder(size());
    for (int i = 0; i < size(); i++) {
      int onset = illness.rank()[i];
      int exit = death.rank()[i];
      boolean dead = death.seen()[i];
      toIllness.add(i, first[i], onset, illness.seen()[i] && !illAtEntry(i));
      if (illness.seen()[i]) {
        toDeath.add(i, first[i], onset - 1, false);
        afterIllness.add(i, Math.max(first[i], onset), exit, dead);
      } else {
        toDeath.add(i, first[i], exit, dead);
      }
    }
    return new ByTransition<>(toIllness.build(), toDeath.build(), afterIllness.build());
  }

  /** The same with death after illness on the given clock. */
  public ByTransition<TimedSpells> transitions(Clock clock) {
    ByTransition<TimedSpells> study =
        transitions().map(spells -> new TimedSpells(spells, times, Clock.STUDY));
    return clock == Clock.STUDY
        ? study
        : new ByTransition<>(
            study.illness(), study.death(), IllnessGaps.of(this).spells(illness.seen()));
  }
}
