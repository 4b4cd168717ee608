package semicomp.multistate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A counterfactual world: the arm whose hazard each process follows (docs/methods.md, section 2).
 * Two regimes are carried apart even if they say the same.
 */
public final class Regime {
  /** The arm of a process that never acts. */
  public static final int NEVER = -1;

  private final int[] arms;
  private final int drawnStage;
  private final Optional<Regime> source;

  /** The arms of single transitions, by process and the state that they leave. */
  private final Map<List<Integer>, Integer> exceptions = new HashMap<>();

  /** From an arm for each process. */
  public Regime(int... arms) {
    this(arms.clone(), -1, Optional.empty());
  }

  private Regime(int[] arms, int drawnStage, Optional<Regime> source) {
    this.arms = arms;
    this.drawnStage = drawnStage;
    this.source = source;
  }

  /**
   * The same, but in one stage, and in those of its rivals, everyone takes one share: the mean over
   * the states that the stage leaves, weighted by their masses in another regime.
   */
  public Regime drawing(int stage, Regime from) {
    return new Regime(arms, stage, Optional.of(from));
  }

  /** The same, but one transition of a process follows another arm. It must draw nothing. */
  public Regime except(int process, int state, int arm) {
    Regime changed = new Regime(arms);
    changed.exceptions.putAll(exceptions);
    changed.exceptions.put(List.of(process, state), arm);
    return changed;
  }

  /** The arm of a process's transition out of a state. */
  int arm(int process, int state) {
    return exceptions.getOrDefault(List.of(process, state), arms[process]);
  }

  /** One arm's own world, with the processes that act in this one. */
  Regime in(int arm) {
    return new Regime(Arrays.stream(arms).map(own -> own == NEVER ? NEVER : arm).toArray());
  }

  boolean draws(int stage) {
    return stage == drawnStage;
  }

  Optional<Regime> source() {
    return source;
  }
}
