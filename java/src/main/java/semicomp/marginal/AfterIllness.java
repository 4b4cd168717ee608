package semicomp.marginal;

/**
 * The marginal law of death after one illness, in terms of z = variance * u - c * v at its time and
 * of g, the growth of c * v since. Here u and v are the cumulative marginal hazards of leaving
 * health and of death after illness, and c = variance / (1 + variance).
 */
final class AfterIllness {
  /** A variance under this counts as this, which is as good as zero and needs no special case. */
  static final double SMALLEST = 1e-12;

  private AfterIllness() {}

  /** The factor R by which the hazard differs from that of the Cox form. */
  static double factor(double z, double g) {
    return 1 / (Math.exp(z - g) - Math.expm1(-g));
  }

  /** Minus c times the log of the chance of being alive. */
  static double scaledHazard(double z, double g) {
    return g < 30 ? Math.log1p(Math.expm1(g) * Math.exp(-z)) : g - z - Math.log(factor(z, g));
  }
}
