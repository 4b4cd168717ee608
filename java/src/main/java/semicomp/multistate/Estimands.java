package semicomp.multistate;

import java.util.List;

/**
 * What curves are the chance of, and under which regimes.
 *
 * @param outcome by state, 1 if being in it counts and else 0
 * @param worlds so many regimes after another are one estimand's, and are contrasted together
 */
public record Estimands(List<Regime> regimes, double[] outcome, int worlds) {
  /** One estimand. */
  public Estimands(List<Regime> regimes, double[] outcome) {
    this(regimes, outcome, regimes.size());
  }
}
