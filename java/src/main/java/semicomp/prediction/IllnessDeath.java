package semicomp.prediction;

import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Cancellation;

/**
 * Predictions from three hazards that share a gamma frailty (Kats and Gorfine, section 3). Left
 * limits keep the order of ties: illness first, then death.
 *
 * @param lead how much earlier someone is taken to fall ill who does so at their last time
 */
public record IllnessDeath(
    ByTransition<TransitionHazard> hazards, GammaFrailty frailty, Clock clock, double lead)
    implements SubjectModel {
  /** Fewer subjects than this do not repay the making of an {@link OnsetTree}. */
  private static final int MANY = 8;

  @Override
  public double[] predictor(Transition transition, double[][] columns, int rows) {
    return hazards.get(transition).predictor(columns, rows);
  }

  @Override
  public boolean timeRatios() {
    return !hazards.illness().proportional();
  }

  @Override
  public IllnessDeath inLevels(ByTransition<Integer> levels) {
    return new IllnessDeath(
        ByTransition.of(t -> hazards.get(t).inLevel(levels.get(t))), frailty, clock, lead);
  }

  @Override
  public double healthy(Subject subject, double from, double time) {
    double further =
        hazards
                .illness()
                .movedThrough(time, subject.illness())
                .since(start(hazards.illness(), from, subject.illness()))
            + hazards
                .death()
                .movedThrough(time, subject.death())
                .since(start(hazards.death(), from, subject.death()));
    return frailty.survival(further / selection(subject, from));
  }

  private static TransitionHazard.Moved start(
      TransitionHazard hazard, double from, double predictor) {
    return from > 0 ? hazard.movedThrough(from, predictor) : TransitionHazard.Moved.NONE;
  }

  /** The factor by which staying healthy until a time has lowered the frailty. */
  public double selection(Subject subject, double from) {
    return from > 0 ? 1 + frailty.variance() * whileHealthy(subject, from) : 1;
  }

  @Override
  public double afterIllness(Subject subject, double onset, double time) {
    if (Ties.justAfter(time) < onset) {
      return 1;
    }
    TransitionHazard after = hazards.deathAfter();
    double further =
        clock == Clock.RESET
            ? after
                .movedThrough(Ties.justAfter(time) - onset, subject.deathAfter())
                .since(TransitionHazard.Moved.NONE)
            : after
                .movedThrough(time, subject.deathAfter())
                .since(after.movedBefore(onset, subject.deathAfter()));
    return further == Double.POSITIVE_INFINITY
        ? 0
        : frailty.survivalAfterEvent(untilIllness(subject, onset), further);
  }

  @Override
  public double stayedHealthy(Subject subject, Outcomes outcomes, int i) {
    double entry = outcomes.entry()[i];
    double further =
        whileHealthy(subject, outcomes.onset()[i]) - (entry > 0 ? whileHealthy(subject, entry) : 0);
    return frailty.survival(Math.max(0, further) / selection(subject, entry));
  }

  @Override
  public double survivedIllness(Subject subject, Outcomes outcomes, int i) {
    double onset = outcomes.onset()[i];
    double entry = outcomes.entry()[i];
    double unseen =
        entry > 0 && Ties.justAfter(entry) >= onset ? sinceIllness(subject, onset, entry) : 0;
    double further = sinceIllness(subject, onset(outcomes, i), outcomes.end()[i]) - unseen;
    return frailty.survivalAfterEvent(untilIllness(subject, onset) + unseen, further);
  }

  @Override
  public double frailty(Subject subject, Outcomes outcomes, int i) {
    double end = outcomes.end()[i];
    double hazard =
        outcomes.ill()[i]
            ? untilIllness(subject, outcomes.onset()[i])
                + sinceIllness(subject, onset(outcomes, i), end)
            : whileHealthy(subject, end);
    return frailty.mean((outcomes.ill()[i] ? 1 : 0) + (outcomes.dead()[i] ? 1 : 0), hazard);
  }

  /** Given the posterior mean of the frailty. */
  @Override
  public ByTransition<Double> expected(Subject subject, Outcomes outcomes, int i) {
    double onset = outcomes.onset()[i];
    boolean ill = outcomes.ill()[i];
    double illness = hazards.illness().through(onset, subject.illness());
    double death = (ill ? untilIllness(subject, onset) : whileHealthy(subject, onset)) - illness;
    double after = ill ? sinceIllness(subject, onset(outcomes, i), outcomes.end()[i]) : 0;
    double mean = frailty(subject, outcomes, i);
    return new ByTransition<>(mean * illness, mean * death, mean * after);
  }

  private double onset(Outcomes outcomes, int i) {
    double onset = outcomes.onset()[i];
    return Ties.justAfter(onset) >= outcomes.end()[i] ? onset - lead : onset;
  }

  private double whileHealthy(Subject subject, double time) {
    return hazards.illness().through(time, subject.illness())
        + hazards.death().through(time, subject.death());
  }

  /** The cumulative hazard that someone has had who falls ill at a time. */
  public double untilIllness(Subject subject, double onset) {
    return hazards.illness().through(onset, subject.illness())
        + hazards.death().before(onset, subject.death());
  }

  private double sinceIllness(Subject subject, double onset, double time) {
    TransitionHazard after = hazards.deathAfter();
    return clock == Clock.RESET
        ? after.through(Ties.justAfter(time) - onset, subject.deathAfter())
        : Math.max(
            0,
            after.through(time, subject.deathAfter()) - after.before(onset, subject.deathAfter()));
  }

  @Override
  public double[] ill(
      Subject subject, double[] afterPredictors, Forecast.Grid grid, double from, double[] times) {
    Cancellation.check();
    double[] ill = new double[times.length];
    TransitionHazard after = hazards.deathAfter();
    TransitionHazard.Moved[] atTimes = new TransitionHazard.Moved[times.length];
    TransitionHazard.Moved illnessStart = start(hazards.illness(), from, subject.illness());
    TransitionHazard.Moved deathStart = start(hazards.death(), from, subject.death());
    double selection = selection(subject, from);
    boolean reset = clock == Clock.RESET;
    double previous = 0;
    for (int j = 0; j < grid.ends().length; j++) {
      double predictor = afterPredictors[Math.min(j, afterPredictors.length - 1)];
      if (!reset && (j == 0 || afterPredictors.length > 1)) {
        Arrays.setAll(atTimes, t -> after.movedThrough(times[t], predictor));
      }
      double onset = grid.onsets()[j];
      double illness =
          hazards.illness().movedThrough(grid.ends()[j], subject.illness()).since(illnessStart);
      double death = hazards.death().movedBefore(onset, subject.death()).since(deathStart);
      TransitionHazard.Moved atOnset =
          reset ? TransitionHazard.Moved.NONE : after.movedBefore(onset, predictor);
      for (int t = Ties.countBefore(times, grid.ends()[j]);
          t < times.length && illness != previous;
          t++) {
        TransitionHazard.Moved atTime =
            reset ? after.movedThrough(Ties.justAfter(times[t]) - onset, predictor) : atTimes[t];
        double others = death + atTime.since(atOnset);
        ill[t] +=
            frailty.survival((previous + others) / selection)
                - frailty.survival((illness + others) / selection);
      }
      previous = illness;
    }
    return ill;
  }

  @Override
  public double[][] ill(
      List<Subject> subjects, double[] shifts, Forecast.Grid grid, double from, double[] times) {
    if (subjects.size() < MANY
        || !hazards.illness().proportional()
        || !SubjectModel.moderate(shifts)) {
      return SubjectModel.super.ill(subjects, shifts, grid, from, times);
    }
    double[][] ill = new double[subjects.size()][times.length];
    for (int t = 0; t < times.length; t++) {
      OnsetTree tree = tree(shifts, grid, from, times[t]);
      for (int i = 0; i < ill.length; i++) {
        Cancellation.check();
        Subject subject = subjects.get(i);
        double selection = selection(subject, from);
        double[] ratios = {subject.illness(), subject.death(), subject.deathAfter()};
        Arrays.setAll(
            ratios,
            k -> Math.max(Double.MIN_NORMAL, TransitionHazard.ratio(ratios[k]) / selection));
        ill[i][t] = tree.ill(ratios, frailty);
      }
    }
    return ill;
  }

  private OnsetTree tree(double[] shifts, Forecast.Grid grid, double from, double time) {
    int cells = Ties.countThrough(grid.ends(), time);
    double[] illness = new double[cells];
    double[] death = new double[cells];
    double[] after = new double[cells];
    TransitionHazard third = hazards.deathAfter();
    for (int j = 0; j < cells; j++) {
      double onset = grid.onsets()[j];
      illness[j] =
          hazards
              .illness()
              .movedThrough(grid.ends()[j], 0)
              .since(start(hazards.illness(), from, 0));
      death[j] = hazards.death().movedBefore(onset, 0).since(start(hazards.death(), from, 0));
      double shift = shifts[Math.min(j, shifts.length - 1)];
      after[j] =
          clock == Clock.RESET
              ? third
                  .movedThrough(Ties.justAfter(time) - onset, shift)
                  .since(TransitionHazard.Moved.NONE)
              : third.movedThrough(time, shift).since(third.movedBefore(onset, shift));
    }
    return new OnsetTree(illness, death, after);
  }
}
