package semicomp.multistate;

import java.util.List;

/**
 * What curves are the chance of, and under which regimes.
 *
 * @param outcome by state, 1 if being in it counts and else 0
 */
public record Estimands(List<Regime> regimes, double[] outcome) {
  /** The curves that belong together in a mediation analysis. */
  public static final int WORLDS = 4;

  /** The regime in which illness follows one arm and death another. */
  public interface Mixed {
    Regime of(int illnessArm, int deathArm);
  }

  /** The four worlds of two arms, in the order in which R takes them. */
  public static List<Regime> worlds(Mixed mixed) {
    return List.of(mixed.of(0, 0), mixed.of(1, 0), mixed.of(0, 1), mixed.of(1, 1));
  }
}
