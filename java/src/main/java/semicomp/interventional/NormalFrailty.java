package semicomp.interventional;

import semicomp.frailty.Frailty;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.TabulatedFrailty;

/**
 * The frailty exp(sd * b) with b standard normal (Deng and Wang, section 4.2). Integrals over b use
 * the trapezoidal rule with a step that shrinks as sd grows. It converges geometrically on these
 * integrands, whereas a Gauss-Hermite rule of fixed size loses digits once sd passes 1.
 */
public final class NormalFrailty implements Frailty {
  /** The largest standard deviation that is estimated or accepted. */
  private static final double LARGEST_SD = 5;

  /** Terms this far under the largest, on the log scale, are left out. */
  private static final double NEGLIGIBLE = 28;

  private final double[] logFrailty;
  private final double[] frailty;
  private final double[] logPrior;
  private final int centre;

  NormalFrailty(double variance) {
    double sd = Math.sqrt(variance);
    double step = 0.75 / Math.sqrt(1 + 2 * sd + 5 * variance);
    centre = (int) (14 / step);
    int count = centre + (int) ((8 + 3 * sd) / step) + 1;
    logFrailty = new double[count];
    frailty = new double[count];
    logPrior = new double[count];
    for (int q = 0; q < count; q++) {
      double b = (q - centre) * step;
      logFrailty[q] = sd * b;
      frailty[q] = Math.exp(sd * b);
      logPrior[q] = -b * b / 2 + Math.log(step / Math.sqrt(2 * Math.PI));
    }
  }

  /** A frailty whose standard deviation is estimated. */
  public static FrailtyFamily estimated() {
    return new FrailtyFamily(NormalFrailty::tabulated, 0.4, LARGEST_SD * LARGEST_SD);
  }

  /** A frailty with the given standard deviation. */
  public static FrailtyFamily fixed(double sd) {
    return new FrailtyFamily(NormalFrailty::tabulated, sd * sd, sd * sd);
  }

  private static Frailty tabulated(double variance) {
    return new TabulatedFrailty(new NormalFrailty(variance));
  }

  private double logTerm(int q, int events, double hazard) {
    return logPrior[q] + events * logFrailty[q] - hazard * frailty[q];
  }

  @Override
  public void posterior(int events, double hazard, Posterior posterior) {
    // The terms are log-concave, so the mode is found by walking uphill.
    int mode = centre;
    int direction = logTerm(mode + 1, events, hazard) > logTerm(mode, events, hazard) ? 1 : -1;
    while (mode + direction >= 0
        && mode + direction < frailty.length
        && logTerm(mode + direction, events, hazard) > logTerm(mode, events, hazard)) {
      mode += direction;
    }
    double top = logTerm(mode, events, hazard);
    double total = 0;
    double first = 0;
    double second = 0;
    double level = 0;
    for (int way = -1; way <= 1; way += 2) {
      for (int q = way < 0 ? mode : mode + 1; q >= 0 && q < frailty.length; q += way) {
        double log = logTerm(q, events, hazard) - top;
        if (log < -NEGLIGIBLE - Math.max(0, 2 * (logFrailty[q] - logFrailty[mode]))) {
          break;
        }
        double term = Math.exp(log);
        total += term;
        first += term * frailty[q];
        second += term * frailty[q] * frailty[q];
        level += term * logFrailty[q];
      }
    }
    posterior.logMarginal = top + Math.log(total);
    posterior.mean = first / total;
    posterior.level = level / total;
    // By the heat equation, half the mean second derivative in the log frailty.
    posterior.score =
        (events * events
                - (2 * events + 1) * hazard * posterior.mean
                + hazard * hazard * second / total)
            / 2;
  }

  @Override
  public double logFactor(double averageLevel) {
    return averageLevel;
  }
}
