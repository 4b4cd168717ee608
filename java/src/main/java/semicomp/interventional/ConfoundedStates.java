package semicomp.interventional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.multistate.Estimands;
import semicomp.multistate.Histories;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Regime;
import semicomp.multistate.StateModel;
import semicomp.multistate.Worlds;

/**
 * Deng and Wang's states (docs/methods.md, section 8): the confounder's level, plus the number of
 * levels if ill. Then come death without and after illness for each cause and, with visits, a
 * passing state for each living one.
 *
 * <p>The processes are the confounder's if it is an event, illness, death of each cause, any such
 * deaths after illness, and those of a visit. All but the last have Cox models, and the state is a
 * term in each.
 *
 * @param levels 1 if there is no confounder
 * @param visits whether the confounder is measured at visits, and is not an event
 * @param timed whether the time of illness is a term of death after illness
 */
record ConfoundedStates(int levels, boolean visits, Clock clock, boolean timed, Causes causes) {
  // The stages.
  private static final int CONFOUNDER = 0;
  private static final int ILLNESS = 1;
  private static final int DEATH = 2;

  /** Whether death after illness has a model of its own. The others then cover only the healthy. */
  boolean split() {
    return clock == Clock.RESET || timed;
  }

  /** The number of the process of illness. */
  int illness() {
    return levels > 1 && !visits ? 1 : 0;
  }

  /** The number of processes with a Cox model. */
  int coxModels() {
    return illness() + 1 + (split() ? 2 : 1) * causes.count();
  }

  /** The first of the passing states. */
  private int passing() {
    return dead() + 2 * causes.count();
  }

  private int dead() {
    return 2 * levels;
  }

  /** The living states that the models of the confounder and of death cover. */
  private int covered() {
    return split() ? levels : 2 * levels;
  }

  /** An indicator of each level but the first, and then one of being ill if wanted. */
  double[] terms(int state, boolean withIllness) {
    return IntStream.range(1, levels + (withIllness ? 1 : 0))
        .mapToDouble(level -> (level < levels ? state % levels == level : state >= levels) ? 1 : 0)
        .toArray();
  }

  private static List<StateModel.Transition> each(
      int from, int to, IntFunction<StateModel.Transition> transition) {
    return IntStream.range(from, to).mapToObj(transition).toList();
  }

  private IntFunction<StateModel.Transition> dying(int cause) {
    return s -> new StateModel.Transition(s, dead() + 2 * cause + s / levels, terms(s, !split()));
  }

  StateModel model() {
    List<StateModel.CountingProcess> processes = new ArrayList<>();
    if (illness() > 0) {
      processes.add(
          new StateModel.CountingProcess(
              CONFOUNDER,
              each(
                  0,
                  covered() / 2,
                  ill ->
                      new StateModel.Transition(
                          2 * ill, 2 * ill + 1, split() ? new double[0] : new double[] {ill}))));
    }
    processes.add(
        new StateModel.CountingProcess(
            ILLNESS,
            each(0, levels, s -> new StateModel.Transition(s, s + levels, terms(s, false)))));
    for (int k = 0; k < causes.count(); k++) {
      processes.add(
          new StateModel.CountingProcess(DEATH, each(0, covered(), dying(k)))
              .inTurn(causes.turns()[k]));
    }
    for (int k = 0; split() && k < causes.count(); k++) {
      processes.add(
          new StateModel.CountingProcess(
                  DEATH, each(levels, dead(), dying(k)), StateModel.Link.HAZARD, clock, timed)
              .inTurn(causes.turns()[k]));
    }
    if (visits) {
      addVisit(processes);
    }
    return new StateModel(passing() + (visits ? covered() : 0), processes);
  }

  /**
   * All go to their passing state. They then stop at one level after another, and the rest at the
   * last.
   */
  private void addVisit(List<StateModel.CountingProcess> processes) {
    int passing = passing();
    int visit = DEATH + causes.count();
    processes.add(
        new StateModel.CountingProcess(
            visit, each(0, covered(), s -> new StateModel.Transition(s, passing + s))));
    for (int level = 0; level < levels; level++) {
      int own = level;
      boolean last = level == levels - 1;
      processes.add(
          new StateModel.CountingProcess(
              visit + 1 + level,
              each(
                  0,
                  covered(),
                  s ->
                      new StateModel.Transition(
                          passing + s,
                          s - s % levels + own,
                          last ? new double[0] : terms(s, !split()))),
              StateModel.Link.ODDS,
              Clock.STUDY,
              false));
    }
  }

  /** A cohort's way through the states, given what adds each subject's confounder to their path. */
  Histories histories(Cohort cohort, ObjIntConsumer<Histories.Path> confounder) {
    int[][] deaths = new int[causes.count()][];
    Arrays.setAll(
        deaths,
        k ->
            IntStream.iterate(illness() + 1 + k, p -> p < coxModels(), p -> p + deaths.length)
                .toArray());
    return new Histories(
        model(),
        cohort,
        (path, i) -> {
          confounder.accept(path, i);
          if (cohort.illness().seen()[i]) {
            path.add(cohort.illness().rank()[i], illness());
          }
          if (cohort.death().seen()[i]) {
            path.add(cohort.death().rank()[i], deaths[causes.of(i)]);
          }
        });
  }

  /** Adds a visit, after the events at a rank, that finds a level. */
  void addVisit(Histories.Path path, int rank, int level) {
    path.add(rank, coxModels(), coxModels() + 1 + level);
  }

  private Regime regime(int confounderArm, int illnessArm, int deathArm) {
    int[] arms = new int[coxModels() + (visits ? levels + 1 : 0)];
    Arrays.fill(arms, confounderArm);
    Arrays.fill(arms, illness(), coxModels(), deathArm);
    arms[illness()] = illnessArm;
    return new Regime(arms);
  }

  private Regime regime(Worlds.World world) {
    Regime regime = regime(world.confounder(), world.illness(), world.death());
    for (int ill = levels; world.deathAfter() != world.death() && ill < dead(); ill++) {
      for (int p = coxModels() - causes.count(); p < coxModels(); p++) {
        regime = regime.except(p, ill, world.deathAfter());
      }
    }
    return regime;
  }

  /**
   * A world under an estimand. Without a confounder that is hazard (Theorem 1) or prevalence
   * (Remark 1). With one it is marginal (Theorem 2), conditional (Remark 3) or separable (section
   * 6.3).
   *
   * @param plain the regime in which each hazard follows its world's arm
   */
  private Regime regime(String estimand, Worlds.World world, Function<Worlds.World, Regime> plain) {
    int illness = world.illness();
    int death = world.death();
    Supplier<Regime> lender = () -> plain.apply(Worlds.World.of(illness));
    return switch (estimand) {
      case "hazard", "conditional" -> plain.apply(world);
      case "marginal" -> regime(world).drawing(ILLNESS, lender.get());
      case "separable" -> plain.apply(new Worlds.World(illness, illness, death, death));
      case "prevalence" ->
          illness == death
              ? lender.get()
              : regime(death, Regime.NEVER, death).drawing(DEATH, lender.get());
      default -> throw new IllegalArgumentException("no estimand " + estimand);
    };
  }

  /** The named estimands of an outcome. A regime that several of them need is carried once. */
  Estimands estimands(List<String> names, Worlds worlds, IllnessDeathStates.Outcome outcome) {
    Map<Worlds.World, Regime> known = new HashMap<>();
    Function<Worlds.World, Regime> plain = world -> known.computeIfAbsent(world, this::regime);
    List<Regime> regimes =
        names.stream()
            .flatMap(name -> worlds.map(world -> regime(name, world, plain)).stream())
            .toList();
    double[] parts = outcome.byState(causes);
    double[] counts = new double[model().states()];
    Arrays.setAll(
        counts,
        s ->
            s < dead()
                ? parts[s / levels]
                : s < passing() ? parts[2 + s - dead()] : parts[(s - passing()) / levels]);
    return new Estimands(regimes, counts, worlds.size());
  }
}
