package semicomp.multistate;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.proportional.ProportionalHazard;

/**
 * One arm's fitted model of one process. Its coefficients are those of the covariates, then of the
 * transitions' terms, and last of the time of entering the state.
 *
 * @param frailty the standard deviation of the normal frailty's part in the linear predictor
 * @param onsetTerm the function of the time of entering that is the term
 */
public record Hazard(
    JumpTimes times, ProportionalHazard fitted, double frailty, DoubleUnaryOperator onsetTerm) {
  /** A hazard in which any term for the time of entering is that time itself. */
  public Hazard(JumpTimes times, ProportionalHazard fitted, double frailty) {
    this(times, fitted, frailty, DoubleUnaryOperator.identity());
  }

  /** A hazard without a frailty. */
  public Hazard(JumpTimes times, ProportionalHazard fitted) {
    this(times, fitted, 0);
  }

  /** A hazard that is the same for all. */
  public static Hazard of(JumpTimes times, double[] jumps) {
    return new Hazard(times, new ProportionalHazard(new double[0], new double[0], jumps));
  }

  /** When it jumps in a level of the baselines; one that is not stratified serves every level. */
  double[] timesIn(int level) {
    return times.times(times.levels() == 1 ? 0 : level);
  }

  /** The position of that level's first jump. */
  int start(int level) {
    return times.start(times.levels() == 1 ? 0 : level);
  }

  /** The position of the first coefficient of a transition's terms. */
  int firstTerm(StateModel.CountingProcess process) {
    int terms = process.transitions().get(0).terms().length + (process.timed() ? 1 : 0);
    return fitted.coefficients().length - terms;
  }

  /** What a transition's terms add to the linear predictor. */
  public double offset(StateModel.CountingProcess process, int transition) {
    double[] terms = process.transitions().get(transition).terms();
    int first = firstTerm(process);
    return Vectors.dot(
        terms, Arrays.copyOfRange(fitted.coefficients(), first, first + terms.length));
  }

  /** The coefficient of the time of entering the state. */
  public double onsetSlope(StateModel.CountingProcess process) {
    return process.timed() ? fitted.coefficients()[fitted.coefficients().length - 1] : 0;
  }

  /** The cumulative baseline at some covariates, or at zero, in one level after another. */
  public double[] baselines(double[] row, double[] at) {
    return fitted.measuredFrom(row).baselines(times, at);
  }

  /** Each subject's influence on each of those values. */
  public Stream<double[]> baselineInfluence(
      Estimator estimator, double[] row, double[] at, int subjects) {
    double[] centre = fitted.measuredFrom(row).centre();
    double ratio = Math.exp(-Vectors.dot(centre, fitted.coefficients()));
    return IntStream.range(0, times.levels() * at.length)
        .mapToObj(
            k -> {
              Cancellation.check();
              int level = k / at.length;
              int end = start(level) + Ties.countThrough(timesIn(level), at[k % at.length]);
              double[] byLogJump = new double[fitted.jumps().length];
              Vectors.addScaled(byLogJump, ratio, fitted.jumps(), start(level), end);
              double[] byCoefficient = centre.clone();
              Vectors.scale(byCoefficient, -Vectors.sum(byLogJump));
              double[] influence = new double[subjects];
              estimator.addInfluence(new Gradient(byLogJump, byCoefficient), influence);
              return influence;
            });
  }
}
