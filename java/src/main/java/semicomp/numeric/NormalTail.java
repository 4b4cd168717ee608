package semicomp.numeric;

import org.apache.commons.math3.special.Erf;

/**
 * The standard normal law's cumulative hazard, from a table of cubics that errs by under 1e-10. It
 * is a workspace, and serves one thread.
 */
public final class NormalTail {
  public static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

  private static final double LOWEST = -9;
  private static final double HIGHEST = 12;
  private static final int PER_UNIT = 64;
  private static final double[] CUBICS = table();

  /** Minus the log of the chance of exceeding the last argument. */
  public double cumulative;

  /** Its derivative. */
  public double hazard;

  /** Moves to an argument. */
  public void moveTo(double z) {
    if (z < LOWEST) {
      cumulative = 0;
      hazard = 0;
    } else if (z < HIGHEST) {
      double place = (z - LOWEST) * PER_UNIT;
      int cell = (int) place;
      double x = place - cell;
      double linear = CUBICS[4 * cell + 1];
      double square = CUBICS[4 * cell + 2];
      double cube = CUBICS[4 * cell + 3];
      cumulative = CUBICS[4 * cell] + x * (linear + x * (square + x * cube));
      hazard = PER_UNIT * (linear + x * (2 * square + 3 * x * cube));
    } else {
      farOut(z);
    }
  }

  /** By Laplace's continued fraction. */
  private void farOut(double z) {
    hazard = z;
    for (int k = 12; k > 0; k--) {
      hazard = z + k / hazard;
    }
    cumulative = z * z / 2 + LOG_ROOT_TWO_PI + Math.log(hazard);
  }

  private static double[] table() {
    int cells = (int) ((HIGHEST - LOWEST) * PER_UNIT) + 1;
    double[] values = new double[cells + 1];
    double[] slopes = new double[cells + 1];
    for (int k = 0; k <= cells; k++) {
      double z = LOWEST + (double) k / PER_UNIT;
      double smaller = Erf.erfc(Math.abs(z) / Math.sqrt(2)) / 2;
      values[k] = z < 0 ? -Math.log1p(-smaller) : -Math.log(smaller);
      slopes[k] = Math.exp(values[k] - z * z / 2 - LOG_ROOT_TWO_PI) / PER_UNIT;
    }
    double[] cubics = new double[4 * cells];
    for (int k = 0; k < cells; k++) {
      double rise = values[k + 1] - values[k];
      cubics[4 * k] = values[k];
      cubics[4 * k + 1] = slopes[k];
      cubics[4 * k + 2] = 3 * rise - 2 * slopes[k] - slopes[k + 1];
      cubics[4 * k + 3] = slopes[k] + slopes[k + 1] - 2 * rise;
    }
    return cubics;
  }
}
