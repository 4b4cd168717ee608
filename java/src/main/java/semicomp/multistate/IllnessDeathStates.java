package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;

/**
 * The illness-death model as data. Its states are healthy, ill, dead from either for each cause,
 * and censored. Its processes are illness, each cause's death of the healthy, the same of the ill,
 * and if wanted the censoring of either.
 */
public final class IllnessDeathStates {
  // The processes if there is one cause.
  public static final int ILLNESS = 0;
  public static final int DEATH = 1;

  /** The stage of both kinds of death, or of their first cause. */
  public static final int DYING = 1;

  private IllnessDeathStates() {}

  /** What a curve is the chance of, by state: healthy, ill, and dead from either. */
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
      return new Estimands(regimes, byState(Causes.ONE));
    }

    /** Its curves in some worlds. */
    public Estimands in(Worlds worlds, Causes causes) {
      return new Estimands(worlds.map(own -> world(own, causes)), byState(causes));
    }

    /** Each state's part in it. */
    public double[] byState(Causes causes) {
      double[] parts = Arrays.copyOf(new double[] {healthy, ill}, 3 + 2 * causes.count());
      for (int k = 0; k < causes.count(); k++) {
        parts[2 + 2 * k] = causes.counts(k) ? deadHealthy : 0;
        parts[3 + 2 * k] = causes.counts(k) ? deadIll : 0;
      }
      return parts;
    }
  }

  /** The number of processes but for censoring. */
  public static int transitions(Causes causes) {
    return 1 + 2 * causes.count();
  }

  /** The model of one cause, with death after illness on a clock. */
  public static StateModel model(Clock clock, boolean censoring) {
    return model(clock, false, censoring, Causes.ONE);
  }

  /** With any causes, and with the time of illness as a term of death after it if timed. */
  public static StateModel model(Clock clock, boolean timed, boolean censoring, Causes causes) {
    List<StateModel.CountingProcess> processes = new ArrayList<>();
    processes.add(new StateModel.CountingProcess(0, List.of(new StateModel.Transition(0, 1))));
    for (int ill = 0; ill < 2; ill++) {
      for (int k = 0; k < causes.count(); k++) {
        processes.add(
            new StateModel.CountingProcess(
                    DYING,
                    List.of(new StateModel.Transition(ill, 2 + 2 * k + ill)),
                    StateModel.Link.HAZARD,
                    ill == 0 ? Clock.STUDY : clock,
                    ill == 1 && timed)
                .inTurn(causes.turns()[k]));
      }
    }
    int censored = 2 + 2 * causes.count();
    for (int ill = 0; censoring && ill < 2; ill++) {
      processes.add(
          new StateModel.CountingProcess(
              DYING + causes.count(), List.of(new StateModel.Transition(ill, censored))));
    }
    return new StateModel(censored + 1, List.copyOf(processes));
  }

  /** A cohort's way through it. */
  public static Histories histories(Cohort cohort, Clock clock, boolean censoring, Causes causes) {
    return new Histories(
        model(clock, false, censoring, causes),
        cohort,
        (path, i) -> {
          if (cohort.illness().seen()[i]) {
            path.add(cohort.illness().rank()[i], ILLNESS);
          }
          if (cohort.death().seen()[i]) {
            int death = DEATH + causes.of(i);
            path.add(cohort.death().rank()[i], death, death + causes.count());
          } else if (censoring) {
            path.add(cohort.death().rank()[i], transitions(causes), transitions(causes) + 1);
          }
        });
  }

  /** Illness follows one arm and a single cause of death another, and nobody is censored. */
  public static Regime world(int illnessArm, int deathArm) {
    return world(new Worlds.World(deathArm, illnessArm, deathArm, deathArm), Causes.ONE);
  }

  /** Each transition follows its own arm. */
  public static Regime world(Worlds.World world, Causes causes) {
    int[] arms = new int[transitions(causes) + 2];
    Arrays.fill(arms, Regime.NEVER);
    arms[ILLNESS] = world.illness();
    Arrays.fill(arms, DEATH, DEATH + causes.count(), world.death());
    Arrays.fill(arms, DEATH + causes.count(), transitions(causes), world.deathAfter());
    return new Regime(arms);
  }

  /** An arm as it was observed, censoring included. */
  public static Regime observed(int arm, Causes causes) {
    int[] arms = new int[transitions(causes) + 2];
    Arrays.fill(arms, arm);
    return new Regime(arms);
  }

  /** The living die as in one arm, and as many of them are ill as in another regime. */
  public static Regime byPrevalence(Regime source, int deathArm) {
    return world(Regime.NEVER, deathArm).drawing(DYING, source);
  }
}
