package semicomp.cox;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.multistate.Hazard;
import semicomp.prediction.TransitionHazard;
import semicomp.proportional.ProportionalHazard;

/** One level of a fitted Cox hazard, with the sums of its first 0, 1, 2, ... jumps. */
final class StepHazard implements TransitionHazard {
  private final ProportionalHazard hazard;
  private final double[] times;
  private final double[] cumulative;
  private final double[] moved;
  private final int[] infiniteJumps;
  private final StepHazard[] levels;

  private StepHazard(ProportionalHazard hazard, double[] times, StepHazard[] levels) {
    this.hazard = hazard;
    this.times = times;
    this.levels = levels;
    cumulative = hazard.cumulative();
    moved = new double[cumulative.length];
    infiniteJumps = new int[cumulative.length];
    for (int j = 0; j < times.length; j++) {
      boolean infinite = Double.isInfinite(hazard.moved()[j]);
      moved[j + 1] = moved[j] + (infinite ? 0 : hazard.moved()[j]);
      infiniteJumps[j + 1] = infiniteJumps[j] + (infinite ? 1 : 0);
    }
  }

  /** The first level, from which the others can be reached. */
  static StepHazard of(ProportionalHazard hazard, JumpTimes times) {
    StepHazard[] levels = new StepHazard[times.levels()];
    Arrays.setAll(
        levels, level -> new StepHazard(hazard.inLevel(times, level), times.times(level), levels));
    return levels[0];
  }

  /** As the core takes it, with what each time of illness adds to the predictor. */
  Hazard steps(DoubleUnaryOperator byOnset) {
    return new Hazard(
        new JumpTimes(times),
        new ProportionalHazard(new double[1], new double[] {1}, hazard.moved()),
        0,
        byOnset);
  }

  @Override
  public StepHazard inLevel(int level) {
    return levels[level];
  }

  @Override
  public double[] predictor(double[][] columns, int rows) {
    return hazard.predictor(columns, rows);
  }

  @Override
  public double through(double time, double predictor) {
    return cumulative[Ties.countThrough(times, time)] * TransitionHazard.ratio(predictor);
  }

  @Override
  public double before(double time, double predictor) {
    return cumulative[Ties.countBefore(times, time)] * TransitionHazard.ratio(predictor);
  }

  @Override
  public Moved movedThrough(double time, double predictor) {
    return after(Ties.countThrough(times, time), predictor);
  }

  @Override
  public Moved movedBefore(double time, double predictor) {
    return after(Ties.countBefore(times, time), predictor);
  }

  /** A missing predictor must give a missing result, even past an infinite jump. */
  private Moved after(int count, double predictor) {
    return new Moved(
        moved[count] * TransitionHazard.ratio(predictor),
        Double.isNaN(predictor) ? 0 : infiniteJumps[count]);
  }

  @Override
  public boolean proportional() {
    return true;
  }
}
