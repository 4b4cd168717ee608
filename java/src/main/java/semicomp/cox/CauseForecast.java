package semicomp.cox;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.frailty.GammaFrailty;
import semicomp.frailty.TransitionModels;
import semicomp.multistate.Accuracy;
import semicomp.multistate.FittedModel;
import semicomp.multistate.GammaNodes;
import semicomp.multistate.Hazard;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Risks;
import semicomp.multistate.Steps;
import semicomp.multistate.Worlds;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.IllnessDeath;
import semicomp.prediction.NewRows;
import semicomp.prediction.Outcomes;
import semicomp.prediction.SubjectModel;
import semicomp.prediction.TransitionHazard;

/**
 * Predictions from Cox models of several causes (docs/methods.md, section 16). What concerns one
 * state is the closed form with the causes' hazards summed. What passes through illness goes
 * through the core, at each value of the frailty.
 */
final class CauseForecast implements Forecast.ByCause {
  /** A subject whose predictors are in their hazards already. */
  private static final SubjectModel.Subject OWN = new SubjectModel.Subject(0, 0, 0);

  private static final Worlds ONE_WORLD = new Worlds(List.of(Worlds.World.of(0)));

  private final List<TransitionModels.Part> parts;
  private final List<StepHazard> hazards;
  private final GammaFrailty frailty;
  private final Clock clock;
  private final Causes causes;
  private final NewRows rows;

  /** By model and row. */
  private final double[][] predictors;

  CauseForecast(
      List<TransitionModels.Part> parts,
      List<StepHazard> hazards,
      GammaFrailty frailty,
      Clock clock,
      Causes causes,
      NewRows rows) {
    this.parts = parts;
    this.hazards = hazards;
    this.frailty = frailty;
    this.clock = clock;
    this.causes = causes;
    this.rows = rows;
    predictors = new double[parts.size()][];
    for (int m = 0; m < predictors.length; m++) {
      Transition t = parts.get(m).transition();
      predictors[m] =
          rows.withAbolished(
              t, hazards.get(m).predictor(rows.columns().get(t), rows.rows(t)), false);
    }
  }

  @Override
  public Causes causes() {
    return causes;
  }

  private StepHazard hazard(int model, int row) {
    return hazards.get(model).inLevel(rows.levels().get(parts.get(model).transition())[row]);
  }

  private SummedHazard summed(Transition transition, int row) {
    int[] models =
        IntStream.range(0, parts.size())
            .filter(m -> parts.get(m).transition() == transition)
            .toArray();
    return new SummedHazard(
        Arrays.stream(models).mapToObj(m -> hazard(m, row)).toList(),
        Arrays.stream(models).mapToDouble(m -> predictors[m][row]).toArray());
  }

  private IllnessDeath closedForm(int row) {
    return new IllnessDeath(ByTransition.of(t -> summed(t, row)), frailty, clock, 0);
  }

  private double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, rows.count()).mapToDouble(value).toArray();
  }

  @Override
  public double[] healthy(double from, double[] times) {
    return rows.each(times, (i, time) -> closedForm(i).healthy(OWN, from, time));
  }

  @Override
  public double[] afterIllness(double[] onsets, double[] times) {
    return rows.each(times, (i, time) -> closedForm(i).afterIllness(OWN, onsets[i], time));
  }

  @Override
  public double[] stayedHealthy(Outcomes outcomes) {
    return each(i -> closedForm(i).stayedHealthy(OWN, outcomes, i));
  }

  @Override
  public double[] survivedIllness(Outcomes outcomes) {
    return each(i -> closedForm(i).survivedIllness(OWN, outcomes, i));
  }

  @Override
  public double[] frailties(Outcomes outcomes) {
    return each(i -> closedForm(i).frailty(OWN, outcomes, i));
  }

  @Override
  public double[] shares(Transition death, int cause, double from, double to) {
    return each(
        i -> {
          SummedHazard all = summed(death, i);
          StepHazard own = all.causes().get(cause);
          double predictor = all.predictors()[cause];
          return Vectors.ratio(
              own.through(to, predictor) - own.through(from, predictor),
              all.through(to, 0) - all.through(from, 0));
        });
  }

  /** The hazards of a row's levels, as they change with the time of illness in its group. */
  private FittedModel model(int row, double[] onsets) {
    boolean timed = rows.onsets() > 0;
    List<Hazard> own =
        IntStream.range(0, parts.size())
            .mapToObj(
                m -> {
                  DoubleUnaryOperator byOnset =
                      onset ->
                          rows.afterIllness(predictors[m], row, onsets, onset) - predictors[m][row];
                  return hazard(m, row).steps(byOnset);
                })
            .toList();
    return new FittedModel(IllnessDeathStates.model(clock, timed, false, causes), own);
  }

  @Override
  public double[] ill(Grid grid, double from, double[] times) {
    return dead(IllnessDeathStates.Outcome.ILL, Causes.ANY, grid, from, times);
  }

  @Override
  public double[] dead(
      IllnessDeathStates.Outcome kind, int cause, Grid grid, double from, double[] times) {
    GammaNodes nodes = GammaNodes.of(frailty.variance());
    double[][] values = new double[rows.count()][];
    for (List<Integer> group : rows.alike()) {
      double[][] own = group.stream().map(i -> givenHealthy(i, from)).toArray(double[][]::new);
      List<double[]> found =
          new Risks(
                  model(group.get(0), grid.onsets()),
                  kind.in(ONE_WORLD, new Causes(causes.of(), causes.turns(), cause)),
                  new Horizons(times, false, from),
                  Accuracy.EXACT)
              .sums(own.length, k -> nodes.rows(own[k]));
      for (int k = 0; k < found.size(); k++) {
        boolean known = !Double.isNaN(Vectors.sum(own[k]));
        values[group.get(k)] = known ? found.get(k) : Vectors.filled(times.length, Double.NaN);
      }
    }
    return Vectors.join(values);
  }

  /** A row's predictors, with the lower frailty of those who stay healthy until a time. */
  private double[] givenHealthy(int row, double from) {
    double lower = Math.log(closedForm(row).selection(OWN, from));
    return Arrays.stream(predictors).mapToDouble(own -> own[row] - lower).toArray();
  }

  @Override
  public double[][] deadAfterIllness(double[] onsets, double[] times) {
    double[][] dead = new double[causes.count()][rows.count() * times.length];
    for (List<Integer> group : rows.alike()) {
      Steps steps =
          Steps.until(
              model(group.get(0), onsets), 0, m -> m > causes.count(), times[times.length - 1]);
      group.forEach(i -> addDeaths(i, onsets[i], steps, times, dead));
    }
    return dead;
  }

  /** Each jump after the onset takes its own cause's part of a row's survival. */
  private void addDeaths(int row, double onset, Steps steps, double[] times, double[][] dead) {
    double earlier = closedForm(row).untilIllness(OWN, onset);
    double further = 0;
    double alive = 1;
    for (int e = 0; e < steps.start(steps.count()) && alive > 0; e++) {
      double time = steps.time(e) + (clock == Clock.RESET ? onset : 0);
      if (Ties.justAfter(time) >= onset) {
        further += steps.size(e) * TransitionHazard.ratio(predictors[steps.hazard(e)][row]);
        double left = Double.isInfinite(further) ? 0 : frailty.survivalAfterEvent(earlier, further);
        for (int t = Ties.countBefore(times, time); t < times.length; t++) {
          dead[steps.hazard(e) - 1 - causes.count()][row * times.length + t] += alive - left;
        }
        alive = left;
      }
    }
  }
}
