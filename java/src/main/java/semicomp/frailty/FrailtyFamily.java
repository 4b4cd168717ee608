package semicomp.frailty;

import java.util.function.DoubleFunction;

/**
 * Frailty laws indexed by a variance, and how that variance is chosen.
 *
 * @param variance the fixed value, or where the search starts
 * @param largest the value past which the search is taken to run off; equal to {@code variance} if
 *     that is fixed
 */
public record FrailtyFamily(DoubleFunction<Frailty> law, double variance, double largest) {
  /** No frailty. */
  public static final FrailtyFamily NONE = new FrailtyFamily(GammaFrailty::new, 0, 0);

  /** Whether the variance is estimated. */
  public boolean estimated() {
    return largest > variance;
  }
}
