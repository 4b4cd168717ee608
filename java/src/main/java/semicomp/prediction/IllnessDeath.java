package semicomp.prediction;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Ties;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Cancellation;

/**
 * Predictions from three hazards on the study clock that share a gamma frailty (Kats and Gorfine,
 * section 3). Left limits keep the order of ties: illness first, then death.
 *
 * @param lead how much earlier someone is taken to fall ill who does so at their last time
 */
public record IllnessDeath(
    ByTransition<TransitionHazard> hazards, GammaFrailty frailty, double lead) {
  /** One subject's three linear predictors. */
  public record Subject(double illness, double death, double deathAfter) {}

  /**
   * The times at which illness may strike. Cell j ends at {@code ends[j]}, and its illnesses are
   * taken to fall at {@code onsets[j]}.
   */
  public record Grid(double[] ends, double[] onsets) {}

  /** The chance of being alive and healthy at a time. */
  public double healthy(Subject subject, double time) {
    return frailty.survival(
        hazards.illness().through(time, subject.illness())
            + hazards.death().through(time, subject.death()));
  }

  /** The chance of being alive at a time, given illness at the onset. */
  public double afterIllness(Subject subject, double onset, double time) {
    if (Ties.justAfter(time) < onset) {
      return 1;
    }
    return frailty.survivalAfterEvent(
        untilIllness(subject, onset), sinceIllness(subject, onset, time));
  }

  /** The same at the end of a subject's own follow-up. */
  public double afterIllness(Subject subject, Outcomes outcomes, int i) {
    double further = sinceIllness(subject, entry(outcomes, i), outcomes.end()[i]);
    return frailty.survivalAfterEvent(untilIllness(subject, outcomes.onset()[i]), further);
  }

  /** The posterior mean of a subject's frailty. */
  public double frailty(Subject subject, Outcomes outcomes, int i) {
    double end = outcomes.end()[i];
    double hazard =
        outcomes.ill()[i]
            ? untilIllness(subject, outcomes.onset()[i])
                + sinceIllness(subject, entry(outcomes, i), end)
            : hazards.illness().through(end, subject.illness())
                + hazards.death().through(end, subject.death());
    return frailty.mean((outcomes.ill()[i] ? 1 : 0) + (outcomes.dead()[i] ? 1 : 0), hazard);
  }

  private double entry(Outcomes outcomes, int i) {
    double onset = outcomes.onset()[i];
    return Ties.justAfter(onset) >= outcomes.end()[i] ? onset - lead : onset;
  }

  private double untilIllness(Subject subject, double onset) {
    return hazards.illness().through(onset, subject.illness())
        + hazards.death().before(onset, subject.death());
  }

  private double sinceIllness(Subject subject, double onset, double time) {
    return Math.max(
        0,
        hazards.deathAfter().through(time, subject.deathAfter())
            - hazards.deathAfter().before(onset, subject.deathAfter()));
  }

  /**
   * The chance of being alive and ill at each of the ascending times.
   *
   * @param afterPredictors the predictor of death after illness in each cell, or one for all
   */
  public double[] ill(Subject subject, double[] afterPredictors, Grid grid, double[] times) {
    Cancellation.check();
    double[] ill = new double[times.length];
    double[] atTimes = new double[times.length];
    double previous = 0;
    for (int j = 0; j < grid.ends().length; j++) {
      double predictor = afterPredictors[Math.min(j, afterPredictors.length - 1)];
      if (j == 0 || afterPredictors.length > 1) {
        Arrays.setAll(atTimes, t -> hazards.deathAfter().through(times[t], predictor));
      }
      double illness = hazards.illness().through(grid.ends()[j], subject.illness());
      double death = hazards.death().before(grid.onsets()[j], subject.death());
      double atOnset = hazards.deathAfter().before(grid.onsets()[j], predictor);
      for (int t = Ties.countBefore(times, grid.ends()[j]);
          t < times.length && illness != previous;
          t++) {
        double others = death + Math.max(0, atTimes[t] - atOnset);
        ill[t] += frailty.survival(previous + others) - frailty.survival(illness + others);
      }
      previous = illness;
    }
    return ill;
  }
}
