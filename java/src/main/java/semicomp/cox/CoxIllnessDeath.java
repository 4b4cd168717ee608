package semicomp.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.GammaFrailty;
import semicomp.frailty.TransitionModels;
import semicomp.inference.CoxVariance;
import semicomp.multistate.IllnessDeathStates;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.IllnessDeath;
import semicomp.prediction.NewRows;
import semicomp.prediction.SubjectForecast;
import semicomp.simulation.Cumulative;
import semicomp.simulation.PathModel;

/** Cox hazards of the transitions with a shared gamma frailty (Xu, Kalbfleisch and Tai, 2010). */
final class CoxIllnessDeath {
  /** With so many runs of a baseline, a prediction's standard error is right to about 0.2%. */
  private static final int RUNS = 20;

  private final List<TransitionModels.Part> parts;
  private final Clock clock;
  private final Causes causes;

  CoxIllnessDeath(List<TransitionModels.Part> parts, Clock clock, Causes causes) {
    this.parts = parts;
    this.clock = clock;
    this.causes = causes;
  }

  private double[] byModel(IntFunction<double[]> values) {
    return Vectors.join(IntStream.range(0, parts.size()).mapToObj(values).toArray(double[][]::new));
  }

  /** The cumulative baseline hazards at the given times, by model and then level. */
  double[] baselines(CoxSystem.Parameters parameters, double[] at) {
    return byModel(m -> parameters.hazards()[m].baselines(parts.get(m).times(), at));
  }

  /** Their variances. */
  double[] baselineVariances(CoxVariance variance, double[] at) {
    return byModel(
        m -> {
          JumpTimes own = parts.get(m).times();
          double[] values = new double[own.levels() * at.length];
          for (int k = 0; k < values.length; k++) {
            int level = k / at.length;
            values[k] =
                variance.baselineVariance(
                    m, own.start(level), Ties.countThrough(own.times(level), at[k % at.length]));
          }
          return values;
        });
  }

  /**
   * The jumps of some levels up to the last cut, in runs that end at every cut. A prediction at the
   * cuts leans almost equally on all of a run's jumps, so its variance needs only the runs' totals.
   */
  List<CoxVariance.Run> runs(ByTransition<int[]> levels, double[] cuts) {
    List<CoxVariance.Run> runs = new ArrayList<>();
    for (int m = 0; m < parts.size(); m++) {
      JumpTimes own = parts.get(m).times();
      for (int level : Arrays.stream(levels.get(parts.get(m).transition())).distinct().toArray()) {
        int[] counts =
            Arrays.stream(cuts).mapToInt(cut -> Ties.countThrough(own.times(level), cut)).toArray();
        long last = Arrays.stream(counts).max().orElse(0);
        int[] ends =
            IntStream.concat(
                    Arrays.stream(counts),
                    IntStream.range(0, RUNS).map(k -> (int) (k * last / RUNS)))
                .sorted()
                .distinct()
                .toArray();
        for (int k = 1; k < ends.length; k++) {
          runs.add(
              new CoxVariance.Run(m, own.start(level) + ends[k - 1], own.start(level) + ends[k]));
        }
      }
    }
    return runs;
  }

  /** What the models say of some rows. */
  Forecast forecast(CoxSystem.Parameters parameters, NewRows rows) {
    List<StepHazard> hazards =
        IntStream.range(0, parts.size())
            .mapToObj(m -> StepHazard.of(parameters.hazards()[m], parts.get(m).times()))
            .toList();
    GammaFrailty frailty = new GammaFrailty(parameters.variance());
    return causes.count() == 1
        ? new SubjectForecast(
            new IllnessDeath(ByTransition.of(List.copyOf(hazards)), frailty, clock, 0), rows)
        : new CauseForecast(parts, hazards, frailty, clock, causes, rows);
  }

  /**
   * As {@link Forecast#stayedHealthy}, {@link Forecast#survivedIllness} and {@link
   * Forecast#frailties}, for the fit's own subjects with their covariates as they changed.
   */
  double[] ownExits(CoxSystem system, CoxSystem.Parameters parameters, int size) {
    double[] healthy = system.cumulativeHazards(parameters, size, m -> m <= causes.count());
    double[] ill = system.cumulativeHazards(parameters, size, m -> m > causes.count());
    GammaFrailty frailty = new GammaFrailty(parameters.variance());
    double[] chances = new double[2 * size];
    for (int i = 0; i < size; i++) {
      double unseen = healthy[size + i];
      chances[i] = frailty.survival((healthy[i] - unseen) / (1 + frailty.variance() * unseen));
      chances[size + i] =
          frailty.survivalAfterEvent(healthy[i] + ill[size + i], ill[i] - ill[size + i]);
    }
    return Vectors.join(chances, system.frailties(parameters, size));
  }

  /** The hazards of some rows, given the ends of the cells in which illness may fall. */
  PathModel paths(CoxSystem.Parameters parameters, NewRows rows, double[] ends) {
    List<List<Cumulative>> baselines = new ArrayList<>();
    double[][] predictors = new double[parts.size()][];
    for (int m = 0; m < predictors.length; m++) {
      Transition t = parts.get(m).transition();
      baselines.add(PathModel.byLevel(parts.get(m).times(), parameters.hazards()[m].moved()));
      predictors[m] = parameters.hazards()[m].predictor(rows.columns().get(t), rows.rows(t));
    }
    return new PathModel(
        IllnessDeathStates.model(clock, false, false, causes),
        1,
        (i, m) -> baselines.get(m).get(rows.levels().get(parts.get(m).transition())[i]),
        (i, m, k, entered) ->
            m > causes.count()
                ? rows.afterIllness(predictors[m], i, ends, entered)
                : predictors[m][i],
        i -> parameters.variance(),
        true,
        false);
  }
}
