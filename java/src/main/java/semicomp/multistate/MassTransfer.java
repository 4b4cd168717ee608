package semicomp.multistate;

import java.util.Arrays;

/**
 * The loops over rows that move probability, each small enough for the JIT to vectorise. A single
 * row, as in a model without covariates, takes less than a loop's setting up.
 */
final class MassTransfer {
  /** Up to here seven terms of the series give 1 - exp(-x) to rounding error. */
  private static final double SMALL = 1. / 32;

  /** From here on it is 1. */
  private static final double LARGE = 64;

  private MassTransfer() {}

  /** Writes 1 - exp(-jump * risk), given the largest risk. An infinite jump moves everyone. */
  static void share(double jump, double[] risk, double largest, double[] share, int count) {
    // NaN is an infinite jump times a hazard ratio that underflowed.
    if (!Double.isFinite(jump)) {
      Arrays.fill(share, 0, count, 1);
      return;
    }
    if (count == 1) {
      share[0] = jump * risk[0] < SMALL ? series(jump * risk[0]) : -Math.expm1(-jump * risk[0]);
      return;
    }
    if (jump * largest < LARGE / 8) {
      int rounds = rounds(jump * largest);
      series(Math.scalb(jump, -3 * rounds), risk, share, count);
      repeatEightTimes(share, count, rounds);
    } else {
      int rounds = rounds(LARGE);
      cap(jump, risk, share, count);
      series(Math.scalb(1., -3 * rounds), share, share, count);
      repeatEightTimes(share, count, rounds - 1);
      stayEightTimes(share, count);
    }
  }

  /** How often a hazard must be divided by eight to be small enough for the series. */
  private static int rounds(double hazard) {
    return Math.max(0, Math.getExponent(hazard / SMALL) + 3) / 3;
  }

  /** The share that eight equal jumps move, from that of one; and so on for some rounds. */
  private static void repeatEightTimes(double[] share, int count, int rounds) {
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < count; i++) {
        double twice = share[i] * (2 - share[i]);
        double fourTimes = twice * (2 - twice);
        share[i] = fourTimes * (2 - fourTimes);
      }
    }
  }

  /** One such round through what stays, which lets the share reach 1. */
  private static void stayEightTimes(double[] share, int count) {
    for (int i = 0; i < count; i++) {
      double twice = (1 - share[i]) * (1 - share[i]);
      share[i] = 1 - (twice * twice) * (twice * twice);
    }
  }

  private static void cap(double jump, double[] risk, double[] capped, int count) {
    for (int i = 0; i < count; i++) {
      capped[i] = Math.min(LARGE, jump * risk[i]);
    }
  }

  private static void series(double jump, double[] risk, double[] share, int count) {
    for (int i = 0; i < count; i++) {
      share[i] = series(jump * risk[i]);
    }
  }

  private static double series(double x) {
    return x
        * (1
            + x
                * (-0.5
                    + x
                        * (1. / 6
                            + x
                                * (-1. / 24
                                    + x * (1. / 120 + x * (-1. / 720 + x * (1. / 5040)))))));
  }

  /** Moves a share of one state to another. */
  static void move(double[] from, double[] to, double[] share, int count) {
    if (count == 1) {
      to[0] += from[0] * share[0];
      from[0] -= from[0] * share[0];
      return;
    }
    for (int i = 0; i < count; i++) {
      double mass = from[i] * share[i];
      from[i] -= mass;
      to[i] += mass;
    }
  }

  /** Writes x / (1 + x), where x is the jump times the ratio. */
  static void odds(double jump, double[] ratio, double[] share, int count) {
    for (int i = 0; i < count; i++) {
      share[i] = 1 / (1 + 1 / (jump * ratio[i]));
    }
  }

  /** Takes one more state into a mean share that is weighted by mass. */
  static void include(double[] mean, double[] total, double[] share, double[] mass) {
    for (int i = 0; i < mean.length; i++) {
      total[i] += mass[i];
      mean[i] += mass[i] / (total[i] + Double.MIN_NORMAL) * (share[i] - mean[i]);
    }
  }

  /** Adds a multiple of the products of two vectors. */
  static void addProducts(double[] target, double factor, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * a[i] * b[i];
    }
  }
}
