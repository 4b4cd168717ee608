package semicomp.multistate;

import semicomp.numeric.Vectors;

/**
 * The jump that moves an observed share of a mixture (docs/methods.md, section 13): the root of the
 * sum of m exp(-r jump) = exp(-x) times the sum of m, for masses m with hazard ratios r.
 */
final class Calibration {
  /**
   * An observed jump past this moves everyone, and one under the other is solved to first order.
   */
  private static final double LARGE = 20;

  private static final double SMALL = 1e-12;

  /** After a step this short in the log jump, a linear one meets the share exactly. */
  private static final double CLOSE = 1e-3;

  private static final double LONGEST = 4;

  private Calibration() {}

  /**
   * By Newton's method with both jumps on the log scale, kept within a bracket.
   *
   * @param guess of the root over the observed jump
   * @param shares receives each mass's own
   */
  static double jump(
      double observed, double[] masses, double[] ratios, double guess, double[] shares) {
    double total = Vectors.sum(masses);
    double largest = Math.max(ratios[0], ratios[ratios.length - 1]);
    boolean empty = !(total > 1e-200) || ratios.length == 1;
    if (empty || !(observed > SMALL && observed < LARGE)) {
      double jump =
          empty
              ? observed
              : observed <= SMALL
                  ? observed * total / Vectors.dot(masses, ratios)
                  : Double.POSITIVE_INFINITY;
      MassTransfer.share(jump, ratios, largest, shares, shares.length);
      return jump;
    }
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double jump = observed * guess;
    for (int iteration = 0; iteration < 200; iteration++) {
      MassTransfer.share(jump, ratios, largest, shares, shares.length);
      double moved = Math.min(1, Vectors.dot(masses, shares) / total);
      double slope = 0;
      for (int b = 0; b < shares.length; b++) {
        slope += masses[b] * ratios[b] * (1 - shares[b]) * jump / total;
      }
      double reached = -Math.log1p(-moved);
      double step = Math.log(observed / reached) * reached * (1 - moved) / slope;
      if (Math.abs(step) < CLOSE) {
        double last = jump * (-Math.expm1(-observed) - moved) / slope;
        for (int b = 0; b < shares.length; b++) {
          shares[b] += (1 - shares[b]) * ratios[b] * last;
        }
        return jump + last;
      }
      low = reached < observed ? jump : low;
      high = reached < observed ? high : jump;
      jump *=
          Math.exp(Math.abs(step) < LONGEST ? step : Math.copySign(LONGEST, observed - reached));
      jump = jump > low && jump < high ? jump : Math.sqrt(low * high);
    }
    throw new IllegalStateException("no jump moves the observed share");
  }
}
