package semicomp.bayes;

import java.util.Arrays;
import java.util.Optional;
import semicomp.inference.RandomStream;
import semicomp.numeric.Cancellation;
import semicomp.numeric.SmoothFunction;
import semicomp.numeric.Vectors;

/**
 * One chain of the multinomial no-U-turn sampler (Hoffman and Gelman, 2014; Betancourt, 2017), with
 * a unit mass matrix.
 */
final class Nuts {
  private static final int DEEPEST = 8;
  private static final double DIVERGENT = 1000;
  private static final double ACCEPTANCE = 0.8;

  private final SmoothFunction density;
  private final RandomStream random;
  private State current;
  private double step;

  // The transition in hand.
  private double energy;
  private double accepted;
  private int leaps;
  private boolean diverged;

  private record State(double[] position, double[] momentum, double[] gradient, double log) {
    double energy() {
      return Vectors.dot(momentum, momentum) / 2 - log;
    }
  }

  /** A stretch of trajectory, with its ends in the order in which they were reached. */
  private record Tree(State near, State far, State chosen, double[] momentum, double logWeight) {}

  /** A chain at a start where the density is positive. */
  Nuts(SmoothFunction density, double[] start, RandomStream random) {
    this.density = density;
    this.random = random;
    double[] gradient = new double[start.length];
    current = new State(start, new double[start.length], gradient, density.at(start, gradient));
    step = Math.pow(start.length, -0.25);
  }

  double[] position() {
    return current.position;
  }

  /** Whether the last transition ended where the integrator broke down. */
  boolean diverged() {
    return diverged;
  }

  /** Makes transitions that tune the step by dual averaging. */
  void warmUp(int count, Runnable tick) {
    double centre = Math.log(2 * step);
    double shortfall = 0;
    double settled = 0;
    for (int m = 1; m <= count; m++) {
      advance();
      shortfall += (ACCEPTANCE - accepted / leaps - shortfall) / (m + 10);
      double log = centre - Math.sqrt(m) / 0.05 * shortfall;
      settled += Math.pow(m, -0.75) * (log - settled);
      step = Math.exp(m < count ? log : settled);
      tick.run();
    }
  }

  /** Makes one transition. */
  void advance() {
    double[] momentum = new double[current.position.length];
    Arrays.setAll(momentum, a -> random.normal());
    State start = new State(current.position, momentum, current.gradient, current.log);
    energy = start.energy();
    accepted = 0;
    leaps = 0;
    diverged = false;
    Tree whole = new Tree(start, start, start, momentum, 0);
    double direction = 1;
    for (int depth = 0; depth < DEEPEST; depth++) {
      if (random.uniform() < 0.5) {
        direction = -direction;
        whole =
            new Tree(
                /* near= */ whole.far,
                /* far= */ whole.near,
                whole.chosen,
                whole.momentum,
                whole.logWeight);
      }
      Optional<Tree> further = grow(whole.far, depth, direction * step);
      if (further.isEmpty()) {
        break;
      }
      // Favouring the new half moves further, and is just as valid.
      boolean turned = turns(whole, further.get());
      whole = join(whole, further.get(), whole.logWeight);
      if (turned) {
        break;
      }
    }
    current = whole.chosen;
  }

  /** The next 2^depth states; empty if they diverge or turn back on themselves. */
  private Optional<Tree> grow(State from, int depth, double by) {
    if (depth == 0) {
      State next = leap(from, by);
      double gain = energy - next.energy();
      leaps++;
      diverged = !(gain > -DIVERGENT && gain < Double.POSITIVE_INFINITY);
      accepted += diverged ? 0 : Math.exp(Math.min(0, gain));
      return diverged
          ? Optional.empty()
          : Optional.of(new Tree(next, next, next, next.momentum, gain));
    }
    return grow(from, depth - 1, by)
        .flatMap(
            first ->
                grow(first.far, depth - 1, by)
                    .filter(second -> !turns(first, second))
                    .map(second -> join(first, second, logSum(first.logWeight, second.logWeight))));
  }

  /** Takes the second's state with the odds of its weight against the given one. */
  private Tree join(Tree first, Tree second, double logAgainst) {
    boolean moves = random.uniform() < Math.exp(second.logWeight - logAgainst);
    return new Tree(
        first.near,
        second.far,
        moves ? second.chosen : first.chosen,
        sum(first.momentum, second.momentum),
        logSum(first.logWeight, second.logWeight));
  }

  /** Over both stretches, and over each with the nearest state of the other. */
  private static boolean turns(Tree first, Tree second) {
    return turns(first.near, second.far, sum(first.momentum, second.momentum))
        || turns(first.near, second.near, sum(first.momentum, second.near.momentum))
        || turns(first.far, second.far, sum(first.far.momentum, second.momentum));
  }

  private static boolean turns(State one, State other, double[] total) {
    return Vectors.dot(one.momentum, total) <= 0 || Vectors.dot(other.momentum, total) <= 0;
  }

  private State leap(State from, double by) {
    Cancellation.check();
    double[] momentum = from.momentum.clone();
    Vectors.addScaled(momentum, by / 2, from.gradient);
    double[] position = from.position.clone();
    Vectors.addScaled(position, by, momentum);
    double[] gradient = new double[position.length];
    double log = density.at(position, gradient);
    Vectors.addScaled(momentum, by / 2, gradient);
    return new State(position, momentum, gradient, log);
  }

  private static double[] sum(double[] a, double[] b) {
    double[] sum = a.clone();
    Vectors.addScaled(sum, 1, b);
    return sum;
  }

  private static double logSum(double a, double b) {
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  }
}
