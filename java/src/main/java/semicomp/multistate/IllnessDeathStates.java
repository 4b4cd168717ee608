package semicomp.multistate;

import java.util.List;
import java.util.Locale;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;

/** The illness-death model as data, with censoring as two further processes if wanted. */
public final class IllnessDeathStates {
  // The processes.
  public static final int ILLNESS = 0;
  public static final int DEATH = 1;
  public static final int DEATH_AFTER = 2;
  public static final int CENSORING = 3;
  public static final int CENSORING_AFTER = 4;

  /** The stage of both kinds of death. */
  public static final int DYING = 1;

  private IllnessDeathStates() {}

  /** What a curve is the chance of, by state: healthy, ill, dead from either, and censored. */
  public enum Outcome {
    DEATH(0, 0, 1, 1),
    DEATH_HEALTHY(0, 0, 1, 0),
    DEATH_AFTER(0, 0, 0, 1),
    ILLNESS(0, 1, 0, 1),
    ILL(0, 1, 0, 0),
    HEALTHY(1, 0, 0, 0);

    private final int healthy;
    private final int ill;
    private final int deadHealthy;
    private final int deadIll;

    Outcome(int healthy, int ill, int deadHealthy, int deadIll) {
      this.healthy = healthy;
      this.ill = ill;
      this.deadHealthy = deadHealthy;
      this.deadIll = deadIll;
    }

    /** From R's name for it, which is null for death. */
    public static Outcome named(String name) {
      return name == null ? DEATH : valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** Its curves under some regimes. */
    public Estimands under(List<Regime> regimes) {
      return new Estimands(regimes, byState());
    }

    /** Its curves in some worlds. */
    public Estimands in(Worlds worlds) {
      return under(worlds.map(IllnessDeathStates::world));
    }

    /** Each state's part in it. */
    public double[] byState() {
      return new double[] {healthy, ill, deadHealthy, deadIll, 0};
    }
  }

  /** The model, with death after illness on a clock. */
  public static StateModel model(Clock clock, boolean censoring) {
    List<StateModel.CountingProcess> processes =
        List.of(
            new StateModel.CountingProcess(0, List.of(new StateModel.Transition(0, 1))),
            new StateModel.CountingProcess(DYING, List.of(new StateModel.Transition(0, 2))),
            new StateModel.CountingProcess(
                DYING,
                List.of(new StateModel.Transition(1, 3)),
                StateModel.Link.HAZARD,
                clock,
                false),
            new StateModel.CountingProcess(2, List.of(new StateModel.Transition(0, 4))),
            new StateModel.CountingProcess(2, List.of(new StateModel.Transition(1, 4))));
    return new StateModel(5, processes.subList(0, censoring ? 5 : 3));
  }

  /** A cohort's way through it. */
  public static Histories histories(Cohort cohort, Clock clock, boolean censoring) {
    return new Histories(
        model(clock, censoring),
        cohort,
        (path, i) -> {
          if (cohort.illness().seen()[i]) {
            path.add(cohort.illness().rank()[i], ILLNESS);
          }
          if (cohort.death().seen()[i]) {
            path.add(cohort.death().rank()[i], DEATH, DEATH_AFTER);
          } else if (censoring) {
            path.add(cohort.death().rank()[i], CENSORING, CENSORING_AFTER);
          }
        });
  }

  /** Illness follows one arm and death another, and nobody is censored. */
  public static Regime world(int illnessArm, int deathArm) {
    return new Regime(illnessArm, deathArm, deathArm, Regime.NEVER, Regime.NEVER);
  }

  /** Each transition follows its own arm. */
  public static Regime world(Worlds.World world) {
    return new Regime(
        world.illness(), world.death(), world.deathAfter(), Regime.NEVER, Regime.NEVER);
  }

  /** An arm as it was observed, censoring included. */
  public static Regime observed(int arm) {
    return new Regime(arm, arm, arm, arm, arm);
  }

  /** The living die as in one arm, and as many of them are ill as in another regime. */
  public static Regime byPrevalence(Regime source, int deathArm) {
    return world(Regime.NEVER, deathArm).drawing(DYING, source);
  }
}
