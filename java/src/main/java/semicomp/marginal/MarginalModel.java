package semicomp.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.Outcomes;
import semicomp.prediction.SubjectModel;
import semicomp.prediction.TransitionHazard;
import semicomp.proportional.ProportionalHazard;

/**
 * Predictions from the marginal hazards. Left limits keep the order of ties: illness, then death.
 */
final class MarginalModel implements SubjectModel {
  /** Fewer subjects than this do not repay the making of {@link OnsetRuns}. */
  private static final int MANY = 30;

  private final ByTransition<ProportionalHazard> hazards;
  private final ByTransition<double[]> times;
  private final ByTransition<double[]> cumulative;
  private final double variance;
  private final double c;

  MarginalModel(CoxSystem.Parameters fitted, ByTransition<JumpTimes> jumpTimes) {
    hazards = ByTransition.of(List.of(fitted.hazards()));
    times = jumpTimes.map(own -> own.times(0));
    cumulative = hazards.map(ProportionalHazard::cumulative);
    variance = Math.max(AfterIllness.SMALLEST, fitted.variance());
    c = variance / (1 + variance);
  }

  @Override
  public double[] predictor(Transition transition, double[][] columns, int rows) {
    return hazards.get(transition).predictor(columns, rows);
  }

  private double through(Transition transition, double time, double predictor) {
    return cumulative.get(transition)[Ties.countThrough(times.get(transition), time)]
        * TransitionHazard.ratio(predictor);
  }

  private double before(Transition transition, double time, double predictor) {
    return cumulative.get(transition)[Ties.countBefore(times.get(transition), time)]
        * TransitionHazard.ratio(predictor);
  }

  private double whileHealthy(Subject subject, double time) {
    return through(Transition.ILLNESS, time, subject.illness())
        + through(Transition.DEATH, time, subject.death());
  }

  private double untilIllness(Subject subject, double onset) {
    return through(Transition.ILLNESS, onset, subject.illness())
        + before(Transition.DEATH, onset, subject.death());
  }

  @Override
  public double healthy(Subject subject, double from, double time) {
    return Math.exp((from > 0 ? whileHealthy(subject, from) : 0) - whileHealthy(subject, time));
  }

  @Override
  public double[] ill(
      Subject subject, double[] afterPredictors, Forecast.Grid grid, double from, double[] at) {
    Cancellation.check();
    double[] ill = new double[at.length];
    double start = from > 0 ? whileHealthy(subject, from) : 0;
    double[] atTimes =
        Arrays.stream(at).map(time -> through(Transition.DEATH_AFTER, time, 0)).toArray();
    for (int j = 0; j < grid.onsets().length; j++) {
      double onset = grid.onsets()[j];
      double ratio =
          TransitionHazard.ratio(afterPredictors[Math.min(j, afterPredictors.length - 1)]);
      double until = untilIllness(subject, onset);
      double jump =
          through(Transition.ILLNESS, onset, subject.illness())
              - before(Transition.ILLNESS, onset, subject.illness());
      double mass = -Math.exp(start - until + jump) * Math.expm1(-jump);
      double earlier = before(Transition.DEATH_AFTER, onset, 0) * ratio;
      for (int t = Ties.countBefore(at, onset); t < at.length; t++) {
        ill[t] += mass * alive(until, earlier, atTimes[t] * ratio);
      }
    }
    return ill;
  }

  @Override
  public double[][] ill(
      List<Subject> subjects, double[] shifts, Forecast.Grid grid, double from, double[] at) {
    if (subjects.size() < MANY || !SubjectModel.moderate(shifts)) {
      return SubjectModel.super.ill(subjects, shifts, grid, from, at);
    }
    int[] cells =
        IntStream.range(0, grid.onsets().length)
            .filter(j -> illnessJump(grid.onsets()[j]) > 0)
            .toArray();
    double[] onsets = Vectors.select(grid.onsets(), cells);
    double[][] baselines = new double[5][onsets.length];
    Arrays.setAll(baselines[4], j -> shifts[Math.min(cells[j], shifts.length - 1)]);
    Arrays.setAll(baselines[0], j -> illnessJump(onsets[j]));
    Arrays.setAll(baselines[1], j -> through(Transition.ILLNESS, onsets[j], 0));
    Arrays.setAll(baselines[2], j -> before(Transition.DEATH, onsets[j], 0));
    Arrays.setAll(baselines[3], j -> before(Transition.DEATH_AFTER, onsets[j], 0));
    double[][] ill = new double[subjects.size()][at.length];
    for (int t = 0; t < at.length; t++) {
      int count = Ties.countThrough(onsets, at[t]);
      OnsetRuns runs = new OnsetRuns(baselines, baselines[0], 0, count);
      for (int i = 0; i < ill.length; i++) {
        ill[i][t] = ill(subjects.get(i), runs, from, at[t]);
      }
    }
    return ill;
  }

  private double illnessJump(double onset) {
    return through(Transition.ILLNESS, onset, 0) - before(Transition.ILLNESS, onset, 0);
  }

  /** The runs' columns are the jump of illness, the three baselines and the shift. */
  private double ill(Subject subject, OnsetRuns runs, double from, double time) {
    Cancellation.check();
    double illness = TransitionHazard.ratio(subject.illness());
    double death = TransitionHazard.ratio(subject.death());
    double after = TransitionHazard.ratio(subject.deathAfter());
    if (Double.isNaN(illness + death + after)) {
      return Double.NaN;
    }
    double start = from > 0 ? whileHealthy(subject, from) : 0;
    double later = through(Transition.DEATH_AFTER, time, subject.deathAfter());
    return runs.sum(
        point -> {
          double until = illness * point[1] + death * point[2];
          double jump = illness * point[0];
          double mass = -Math.exp(start - until + jump) * Math.expm1(-jump);
          double ratio = Math.exp(point[4]);
          return mass / point[0] * alive(until, ratio * after * point[3], ratio * later);
        },
        (middle, range) -> {
          double ratio = Math.exp(middle[4]);
          return illness * range[0]
              + (1 + variance) * (illness * range[1] + death * range[2])
              + after * ratio * range[3]
              + (1 + later * ratio) * range[4];
        });
  }

  private double alive(double untilIllness, double earlier, double later) {
    return Math.exp(
        -AfterIllness.scaledHazard(variance * untilIllness - c * earlier, c * (later - earlier))
            / c);
  }

  @Override
  public double afterIllness(Subject subject, double onset, double time) {
    return Ties.justAfter(time) < onset
        ? 1
        : alive(
            untilIllness(subject, onset),
            before(Transition.DEATH_AFTER, onset, subject.deathAfter()),
            through(Transition.DEATH_AFTER, time, subject.deathAfter()));
  }

  @Override
  public double stayedHealthy(Subject subject, Outcomes outcomes, int i) {
    return healthy(subject, 0, outcomes.onset()[i]);
  }

  @Override
  public double survivedIllness(Subject subject, Outcomes outcomes, int i) {
    return afterIllness(subject, outcomes.onset()[i], outcomes.end()[i]);
  }

  /** Averaged over the frailty, as the model's hazards are. */
  @Override
  public ByTransition<Double> expected(Subject subject, Outcomes outcomes, int i) {
    double onset = outcomes.onset()[i];
    boolean ill = outcomes.ill()[i];
    return new ByTransition<>(
        through(Transition.ILLNESS, onset, subject.illness()),
        ill
            ? before(Transition.DEATH, onset, subject.death())
            : through(Transition.DEATH, onset, subject.death()),
        ill ? -Math.log(survivedIllness(subject, outcomes, i)) : 0);
  }

  /**
   * One plus the variance times the cumulative hazard given the frailty is a sum of exponentials.
   */
  @Override
  public double frailty(Subject subject, Outcomes outcomes, int i) {
    double onset = outcomes.onset()[i];
    double events = (outcomes.ill()[i] ? 1 : 0) + (outcomes.dead()[i] ? 1 : 0);
    double scale =
        outcomes.ill()[i]
            ? Math.exp(variance * untilIllness(subject, onset))
                + Math.exp(
                    c * through(Transition.DEATH_AFTER, outcomes.end()[i], subject.deathAfter()))
                - Math.exp(c * before(Transition.DEATH_AFTER, onset, subject.deathAfter()))
            : Math.exp(variance * whileHealthy(subject, onset));
    return (1 + variance * events) / scale;
  }
}
