package semicomp.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.cohort.Observation;
import semicomp.cohort.TimedSpells;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.ProfileLimits;
import semicomp.frailty.TransitionModels;
import semicomp.inference.Clusters;
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.multistate.Risks;
import semicomp.multistate.Worlds;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.HiddenRisk;
import semicomp.proportional.TieRule;

/**
 * What R asks of the data alone, whatever the method: what they show, and where they are silent.
 */
public final class DataTasks {
  /**
   * @param variances whether the observed risks need them
   * @param states as for {@link HiddenRisk}
   * @param process a transition, or "alive" for death in any state
   * @param smooth whether the hazards are, rather than steps
   * @param outcome that of the observed risks, or null for death
   */
  private record Options(
      boolean variances, boolean states, String process, boolean smooth, String outcome) {}

  private DataTasks() {}

  /** Runs the task that the inputs name. */
  public static Result run(Inputs inputs) {
    Options options = inputs.options(Options.class);
    return switch (inputs.settings().task()) {
      case "observed" -> observed(inputs, options);
      case "pathways" -> CurveTasks.pathways(inputs);
      case "hidden_risk" -> hiddenRisk(inputs, options.states());
      case "unseen_hazard" -> unseenHazard(inputs, options.process());
      case "profile_limits" ->
          Result.values(ProfileLimits.of(inputs.columns("knots", 3), inputs.doubles("drop")[0]));
      case "log_hazard_ratios" -> Result.values(coxSlopes(inputs));
      case "onset_grid" -> onsetGrid(inputs, options.smooth());
      default -> throw new IllegalArgumentException("no task " + inputs.settings().task());
    };
  }

  /** The coefficients of a Cox model of each transition. */
  private static double[] coxSlopes(Inputs inputs) {
    return new TransitionModels(inputs.cohort(), inputs.clock(), inputs.transitionLevels())
        .system(
            inputs.transitionCovariates(), FrailtyFamily.NONE, TieRule.EFRON, inputs.convergence())
        .fit(inputs.weights())
        .coefficients();
  }

  private static Result onsetGrid(Inputs inputs, boolean smooth) {
    Cohort cohort = inputs.cohort();
    double[] at = inputs.doubles("at");
    double from = inputs.settings().from();
    double end = inputs.doubles("follow_up")[0];
    Forecast.Grid grid =
        smooth
            ? Forecast.Grid.fine(cohort, from, end, at)
            : Forecast.Grid.atIllnesses(cohort, from, end, at);
    return new Result().with("ends", grid.ends()).with("onsets", grid.onsets());
  }

  /** Each arm's risks; and for each time the variances of the two and of their difference. */
  private static Result observed(Inputs inputs, Options options) {
    Cohort cohort = inputs.cohort();
    Horizons horizons = new Horizons(inputs.doubles("at"), false, inputs.settings().from());
    Levels one = Levels.single(cohort.size());
    Causes causes = inputs.causes().needed();
    Estimated fit =
        new AalenJohansen(IllnessDeathStates.histories(cohort, Clock.STUDY, false, causes), 2, one)
            .fit(inputs.weights());
    Estimands arms =
        new Estimands(
            IntStream.range(0, 2)
                .mapToObj(z -> IllnessDeathStates.world(Worlds.World.of(z), causes))
                .toList(),
            IllnessDeathStates.Outcome.named(options.outcome()).byState(causes));
    Clusters clusters = inputs.clusters();
    List<double[]> byTime = new ArrayList<>();
    Influence.Sink variances =
        (first, t, influence) -> {
          double control = clusters.variance(influence[0]);
          double treated = clusters.variance(influence[1]);
          Vectors.addScaled(influence[1], -1, influence[0]);
          byTime.add(new double[] {control, treated, clusters.variance(influence[1])});
        };
    double[] risks =
        options.variances()
            ? new Influence(fit, horizons, Accuracy.EXACT, cohort.size())
                .onEach(arms, Population.ALIKE, Parallel.NONE, variances)
            : new Risks(fit.model(), arms, horizons, Accuracy.EXACT).each(Population.ALIKE);
    return new Result().with("risks", risks).withColumns("variances", byTime, own -> own);
  }

  /**
   * R gives each subject's group for each transition, and some populations in order of the result
   * that they add to, each with its three groups and its weight. Each result has a margin.
   */
  private static Result hiddenRisk(Inputs inputs, boolean states) {
    Cohort cohort = inputs.cohort();
    ByTransition<Levels> groups =
        Inputs.TRANSITIONS.map(name -> Levels.numbered(inputs.integers("group_" + name)));
    int most = groups.list().stream().mapToInt(Levels::count).max().orElseThrow();
    ByTransition<TimedSpells> spells = cohort.transitions(inputs.clock());
    ByTransition<Observation> observed =
        ByTransition.of(
            t ->
                new Observation(spells.get(t), end(cohort), groups.get(t), most, inputs.weights()));
    int[] results = inputs.integers("population_result");
    double[] weights = inputs.doubles("population_weight");
    double[] margins = inputs.doubles("margins");
    List<HiddenRisk.Crossing> crossings = new ArrayList<>();
    for (int k = 0, next = 0; k < margins.length; k++) {
      HiddenRisk risk = new HiddenRisk(observed, inputs.clock(), inputs.settings().from(), states);
      for (; next < results.length && results[next] == k; next++) {
        int own = next;
        ByTransition<Integer> follows =
            Inputs.TRANSITIONS.map(name -> inputs.integers("population_" + name)[own]);
        boolean drawn =
            inputs.has("population_prevalence") && inputs.flags("population_prevalence")[own];
        risk.add(follows, drawn, weights[own]);
      }
      crossings.add(risk.crossing(margins[k], inputs.doubles("until")[0]));
    }
    return new Result()
        .withEach("time", crossings, HiddenRisk.Crossing::time)
        .withEach("transition", crossings, HiddenRisk.Crossing::transition);
  }

  /**
   * For some spans of time in some groups: the hazard that went unseen, and the stand-in's whole
   * hazard. A negative start stands for {@link Observation#first}.
   */
  private static Result unseenHazard(Inputs inputs, String process) {
    Cohort cohort = inputs.cohort();
    int position = Inputs.TRANSITIONS.list().indexOf(process);
    TimedSpells spells =
        position < 0 ? cohort.alive() : cohort.transitions(inputs.clock()).list().get(position);
    Levels levels = Levels.numbered(inputs.integers("group"));
    Observation observed =
        new Observation(spells, end(cohort), levels, levels.count(), inputs.weights());
    int[] groups = inputs.integers("span_group");
    double[] starts = inputs.doubles("span_start");
    double[] stops = inputs.doubles("span_stop");
    double[] unseen = new double[groups.length];
    double[] whole = new double[groups.length];
    for (int k = 0; k < groups.length; k++) {
      double start = Math.min(starts[k] < 0 ? observed.first() : starts[k], stops[k]);
      unseen[k] = observed.unseen(groups[k], stops[k]) - observed.unseen(groups[k], start);
      whole[k] = observed.standIn(stops[k]) - observed.standIn(start);
    }
    return new Result()
        .with("unseen", unseen)
        .with("whole", whole)
        .with("last", Arrays.stream(groups).mapToDouble(observed::last).toArray());
  }

  private static double end(Cohort cohort) {
    return cohort.times()[cohort.times().length - 1];
  }
}
