package semicomp.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import semicomp.cohort.JumpTimes;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.StateModel;
import semicomp.numeric.Vectors;

/**
 * The hazards of some subjects, who are numbered all in one arm and then all in the next. A living
 * state is a confounder's level, plus the number of levels if ill. Death without and after illness
 * follow for each cause.
 *
 * @param variance of each subject's frailty, or of its logarithm if that is normal
 * @param gamma whether the frailty is gamma and multiplies the hazards, or else normal and is added
 *     to the predictors
 * @param timeRatios whether predictors are log time ratios, or else log hazard ratios
 */
public record PathModel(
    StateModel states,
    int levels,
    Baselines baselines,
    Predictors predictors,
    IntToDoubleFunction variance,
    boolean gamma,
    boolean timeRatios) {
  /** Each process's baseline for a subject. */
  public interface Baselines {
    Cumulative of(int subject, int process);
  }

  /** A subject's predictor of one transition, out of a state that they entered at some time. */
  public interface Predictors {
    double of(int subject, int process, int transition, double entered);
  }

  /** A step baseline in each of its levels. */
  public static List<Cumulative> byLevel(JumpTimes times, double[] jumps) {
    return IntStream.range(0, times.levels())
        .mapToObj(
            level ->
                Cumulative.steps(
                    times.times(level),
                    Arrays.copyOfRange(jumps, times.start(level), times.start(level + 1))))
        .toList();
  }

  /** From the arms' step hazards, for subjects with some covariates and strata in each arm. */
  public static PathModel of(FittedModel model, int levels, double[][] covariates, int[] strata) {
    List<List<Cumulative>> baselines =
        model.hazards().stream().map(own -> byLevel(own.times(), own.fitted().moved())).toList();
    int size = strata.length;
    double[][] predictors = model.rows(covariates, Vectors.filled(size, 1)).predictors();
    return new PathModel(
        model.states(),
        levels,
        (i, p) -> {
          List<Cumulative> own = baselines.get(model.number(i / size, p));
          return own.get(own.size() == 1 ? 0 : strata[i % size]);
        },
        (i, p, k, entered) -> {
          int h = model.number(i / size, p);
          Hazard own = model.hazards().get(h);
          return predictors[h][i % size]
              + own.offset(model.process(h), k)
              + own.onsetSlope(model.process(h)) * entered;
        },
        i -> Math.pow(model.hazards().get(model.number(i / size, 0)).frailty(), 2),
        false,
        false);
  }
}
