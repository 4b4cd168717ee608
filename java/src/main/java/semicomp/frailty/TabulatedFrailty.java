package semicomp.frailty;

import java.util.Arrays;

/**
 * A frailty whose posterior is costly, read from polynomials in the log of the hazard to about
 * 1e-11. Each is made when first needed, so an instance serves one thread.
 */
public final class TabulatedFrailty implements Frailty {
  private static final int ORDER = 12;
  private static final int PARTS = 4;
  private static final int LOWEST = -24;
  private static final int HIGHEST = 12;
  private static final int MOST_EVENTS = 7;

  /** The Chebyshev polynomials at their nodes, by degree and node. */
  private static final double[][] CHEBYSHEV = new double[ORDER][ORDER];

  static {
    for (int k = 0; k < ORDER; k++) {
      int degree = k;
      Arrays.setAll(CHEBYSHEV[k], q -> Math.cos(Math.PI * degree * (q + 0.5) / ORDER));
    }
  }

  private final Frailty exact;

  /** By events and unit of log hazard: the four parts' coefficients, degree by degree. */
  private final double[][][] panels = new double[MOST_EVENTS + 1][HIGHEST - LOWEST][];

  /** Stands for a law. */
  public TabulatedFrailty(Frailty exact) {
    this.exact = exact;
  }

  @Override
  public void posterior(int events, double hazard, Posterior posterior) {
    double position = Math.log(hazard) - LOWEST;
    if (!(position >= 0 && position < HIGHEST - LOWEST) || events > MOST_EVENTS) {
      exact.posterior(events, hazard, posterior);
      return;
    }
    int panel = (int) position;
    if (panels[events][panel] == null) {
      panels[events][panel] = tabulate(events, panel, posterior);
    }
    double[] c = panels[events][panel];
    double x = 2 * (position - panel) - 1;
    double previous = x;
    double current = 1;
    double logMarginal = 0;
    double score = 0;
    double mean = 0;
    double level = 0;
    for (int k = 0; k < ORDER * PARTS; k += PARTS) {
      logMarginal += c[k] * current;
      score += c[k + 1] * current;
      mean += c[k + 2] * current;
      level += c[k + 3] * current;
      double next = 2 * x * current - previous;
      previous = current;
      current = next;
    }
    posterior.logMarginal = logMarginal;
    posterior.score = score;
    posterior.mean = mean;
    posterior.level = level;
  }

  private double[] tabulate(int events, int panel, Posterior room) {
    double[] c = new double[ORDER * PARTS];
    for (int q = 0; q < ORDER; q++) {
      exact.posterior(events, Math.exp(LOWEST + panel + (1 + CHEBYSHEV[1][q]) / 2), room);
      for (int k = 0; k < ORDER; k++) {
        double share = (k == 0 ? 1. : 2.) / ORDER * CHEBYSHEV[k][q];
        c[PARTS * k] += share * room.logMarginal;
        c[PARTS * k + 1] += share * room.score;
        c[PARTS * k + 2] += share * room.mean;
        c[PARTS * k + 3] += share * room.level;
      }
    }
    return c;
  }

  @Override
  public double logFactor(double averageLevel) {
    return exact.logFactor(averageLevel);
  }
}
