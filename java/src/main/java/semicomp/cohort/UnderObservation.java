package semicomp.cohort;

import java.util.function.IntPredicate;
import semicomp.numeric.Vectors;

/**
 * The chance, up to a constant, that someone of an arm is under observation if alive: those at risk
 * over Kaplan and Meier's survival. Without delayed entry it is the chance of being uncensored.
 */
public final class UnderObservation {
  /** What is left of the largest chance after follow-up has ended. */
  private static final double FLOOR = 1e-9;

  private final double[] times;
  private final double[] chances;
  private final double floor;

  /** For some arms together, and the times after a start. */
  public UnderObservation(Cohort cohort, double[] weights, IntPredicate arms, double from) {
    times = cohort.times();
    chances = new double[times.length + 1];
    double[] deaths = new double[times.length];
    for (int i = 0; i < cohort.size(); i++) {
      double weight = arms.test(cohort.arm()[i]) ? weights[i] : 0;
      int exit = cohort.death().rank()[i];
      chances[cohort.first()[i]] += weight;
      chances[exit + 1] -= weight;
      deaths[exit] += cohort.death().seen()[i] ? weight : 0;
    }
    for (int r = 1; r < chances.length; r++) {
      chances[r] += chances[r - 1];
    }
    double survival = 1;
    for (int r = cohort.firstAfter(from); r < times.length; r++) {
      double surviving = 1 - Vectors.ratio(deaths[r], chances[r]);
      chances[r] /= survival;
      // Where all at risk die before others enter, the curve starts afresh.
      survival *= surviving > FLOOR ? surviving : 1;
    }
    floor = FLOOR * Vectors.maxAbs(chances);
  }

  /** At a time, which those who are censored then still count for. */
  public double at(double time) {
    return Math.max(floor, chances[Ties.countBefore(times, time)]);
  }
}
