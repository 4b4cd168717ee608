package semicomp.interventional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.multistate.Estimands;
import semicomp.multistate.Histories;
import semicomp.multistate.Regime;
import semicomp.multistate.StateModel;

/**
 * Deng and Wang's states (docs/methods.md, section 8): the confounder's level, plus the number of
 * levels if ill. Then come death and, with visits, a passing state for each living one.
 *
 * <p>The processes are the confounder's if it is an event, illness, death, any death after illness,
 * and those of a visit. All but the last have Cox models, and the state is a term in each.
 *
 * @param levels 1 if there is no confounder
 * @param visits whether the confounder is measured at visits, and is not an event
 * @param timed whether the time of illness is a term of death after illness
 */
record ConfoundedStates(int levels, boolean visits, Clock clock, boolean timed) {
  // The stages.
  private static final int CONFOUNDER = 0;
  private static final int ILLNESS = 1;
  private static final int DEATH = 2;
  private static final int VISIT = 3;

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
    return illness() + (split() ? 3 : 2);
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
    IntFunction<StateModel.Transition> dying =
        s -> new StateModel.Transition(s, dead(), terms(s, !split()));
    processes.add(new StateModel.CountingProcess(DEATH, each(0, covered(), dying)));
    if (split()) {
      processes.add(
          new StateModel.CountingProcess(
              DEATH, each(levels, dead(), dying), StateModel.Link.HAZARD, clock, timed));
    }
    if (visits) {
      addVisit(processes);
    }
    return new StateModel(dead() + 1 + (visits ? covered() : 0), processes);
  }

  /**
   * All go to their passing state. They then stop at one level after another, and the rest at the
   * last.
   */
  private void addVisit(List<StateModel.CountingProcess> processes) {
    int passing = dead() + 1;
    processes.add(
        new StateModel.CountingProcess(
            VISIT, each(0, covered(), s -> new StateModel.Transition(s, passing + s))));
    for (int level = 0; level < levels; level++) {
      int own = level;
      boolean last = level == levels - 1;
      processes.add(
          new StateModel.CountingProcess(
              VISIT + 1 + level,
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
    int[] deaths = IntStream.range(illness() + 1, coxModels()).toArray();
    return new Histories(
        model(),
        cohort,
        (path, i) -> {
          confounder.accept(path, i);
          if (cohort.illness().seen()[i]) {
            path.add(cohort.illness().rank()[i], illness());
          }
          if (cohort.death().seen()[i]) {
            path.add(cohort.death().rank()[i], deaths);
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

  /**
   * Without a confounder, hazard (Theorem 1) and prevalence (Remark 1). With one, marginal (Theorem
   * 2), conditional (Remark 3) and separable (section 6.3). A split model lacks the last of either.
   */
  Estimands estimands() {
    List<Regime> conditional = Estimands.worlds((z1, z2) -> regime(z2, z1, z2));
    List<Regime> own = List.of(conditional.get(0), conditional.get(3));
    List<Regime> regimes = new ArrayList<>();
    if (levels > 1) {
      regimes.addAll(
          Estimands.worlds((z1, z2) -> regime(z2, z1, z2).drawing(ILLNESS, own.get(z1))));
    }
    regimes.addAll(conditional);
    if (!split()) {
      regimes.addAll(
          Estimands.worlds(
              (z1, z2) ->
                  levels == 1
                      ? regime(z2, Regime.NEVER, z2).drawing(DEATH, own.get(z1))
                      : z1 == z2 ? own.get(z1) : regime(z1, z1, z2)));
    }
    double[] death = new double[model().states()];
    death[dead()] = 1;
    return new Estimands(regimes, death);
  }
}
