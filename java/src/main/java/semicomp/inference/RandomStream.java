package semicomp.inference;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * One numbered stream of random numbers under a seed. Saved fits redraw their replicates' weights
 * from it, so its output is part of the saved format: it uses raw bits and StrictMath only, which
 * no JDK or library release can change.
 */
public final class RandomStream {
  private final XoShiRo256PlusPlus generator;

  /** The stream with the given number. */
  public RandomStream(int seed, int stream) {
    SplitMix64 mixer = new SplitMix64(((long) seed << 32) | Integer.toUnsignedLong(stream));
    generator =
        new XoShiRo256PlusPlus(
            mixer.nextLong(), mixer.nextLong(), mixer.nextLong(), mixer.nextLong());
  }

  /** Uniform, strictly between 0 and 1. */
  public double uniform() {
    return ((double) (generator.nextLong() >>> 12) + 0.5) * 0x1p-52;
  }

  /** Uniform on 0, ..., count - 1. */
  public int below(int count) {
    return (int) (uniform() * count);
  }

  /** Standard exponential. */
  public double exponential() {
    return -StrictMath.log(uniform());
  }

  /** The log of a gamma draw of scale 1 (Marsaglia and Tsang, 2000), which cannot underflow. */
  public double logGamma(double shape) {
    double d = shape + 2. / 3;
    while (true) {
      double x = normal();
      double v = StrictMath.pow(1 + x / Math.sqrt(9 * d), 3);
      if (v > 0 && -exponential() < x * x / 2 + d * (1 - v + StrictMath.log(v))) {
        return StrictMath.log(d * v) - exponential() / shape;
      }
    }
  }

  /** Standard normal, by the polar method. */
  public double normal() {
    while (true) {
      double u = 2 * uniform() - 1;
      double v = 2 * uniform() - 1;
      double radius = u * u + v * v;
      if (radius < 1) {
        return u * Math.sqrt(-2 * StrictMath.log(radius) / radius);
      }
    }
  }
}
