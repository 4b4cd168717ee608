package semicomp.multistate;

import java.util.List;
import semicomp.cohort.Clock;

/**
 * States, numbered from 0, and the processes that move subjects among them (docs/methods.md,
 * section 1).
 */
public record StateModel(int states, List<CountingProcess> processes) {
  /**
   * One way to move.
   *
   * @param terms what the state adds to the covariates in the model of its process
   */
  public record Transition(int from, int to, double[] terms) {
    public Transition(int from, int to) {
      this(from, to, new double[0]);
    }
  }

  /** How the share that moves follows from x, a baseline's jump times a row's ratio. */
  public enum Link {
    /** 1 - exp(-x). */
    HAZARD,
    /** x / (1 + x). */
    ODDS
  }

  /**
   * Transitions that share a baseline and coefficients. Each leaves another state.
   *
   * @param stage the order at a tied time. Processes of one stage must leave different states.
   * @param timed whether the time of entering the state is the model's last term
   * @param firstRival the stage of the first process that is modelled on the same risk sets, as the
   *     causes of one death are
   */
  public record CountingProcess(
      int stage,
      List<Transition> transitions,
      Link link,
      Clock clock,
      boolean timed,
      int firstRival) {
    /** A process without rivals. */
    public CountingProcess(
        int stage, List<Transition> transitions, Link link, Clock clock, boolean timed) {
      this(stage, transitions, link, clock, timed, stage);
    }

    /** The same as one of some rivals, which act in turn from its stage on. */
    public CountingProcess inTurn(int turn) {
      return new CountingProcess(stage + turn, transitions, link, clock, timed, stage);
    }

    /** A hazard that depends on the study's time alone. */
    public CountingProcess(int stage, List<Transition> transitions) {
      this(stage, transitions, Link.HAZARD, Clock.STUDY, false);
    }

    /**
     * Whether the hazard depends on when the state was entered. All ways out of its states must
     * then do so alike, and lead to final ones.
     */
    public boolean followsOnset() {
      return clock == Clock.RESET || timed;
    }

    /** The number of the transition out of a state, or -1. */
    public int leaving(int state) {
      for (int k = 0; k < transitions.size(); k++) {
        if (transitions.get(k).from() == state) {
          return k;
        }
      }
      return -1;
    }
  }

  /** The stage at which the rivals of a stage's processes begin. */
  int firstRival(int stage) {
    return processes.stream()
        .filter(process -> process.stage() == stage)
        .mapToInt(CountingProcess::firstRival)
        .min()
        .orElse(stage);
  }

  /** Whether no process leaves a state. */
  public boolean absorbs(int state) {
    return processes.stream().allMatch(process -> process.leaving(state) < 0);
  }
}
