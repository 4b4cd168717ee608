package semicomp.frailty;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import semicomp.numeric.Vectors;

/** The solutions at some frailty variances, from which that at another is foreseen. */
final class StatePath {
  /** States are large, so only so many are kept. */
  private static final int MEMORY = 8;

  /** A polynomial's weights may magnify the states' errors by this much. */
  private static final double MAGNIFIED = 10;

  /** A state, at log(1 + variance). */
  private record Known(double at, double[] state) {}

  private final List<Known> known = new ArrayList<>();

  boolean isEmpty() {
    return known.isEmpty();
  }

  /** Takes in a solution, in the place of any that is all but the same. */
  void add(double variance, double[] state) {
    double at = Math.log1p(variance);
    known.removeIf(old -> Math.abs(old.at - at) < 1e-4);
    known.add(new Known(at, state));
    if (known.size() > MEMORY) {
      known.remove(0);
    }
  }

  /** The polynomial through up to three of the nearest states, at a variance. */
  double[] guess(double variance) {
    double at = Math.log1p(variance);
    List<Known> used = new ArrayList<>();
    for (Known next :
        known.stream().sorted(Comparator.comparingDouble(k -> Math.abs(k.at - at))).toList()) {
      used.add(next);
      if (used.size() > 3
          || used.stream().mapToDouble(k -> Math.abs(weight(k, used, at))).sum() > MAGNIFIED) {
        used.remove(used.size() - 1);
      }
    }
    double[] state = new double[used.get(0).state.length];
    used.forEach(k -> Vectors.addScaled(state, weight(k, used, at), k.state));
    return state;
  }

  private static double weight(Known own, List<Known> all, double at) {
    double weight = 1;
    for (Known other : all) {
      weight *= other.at == own.at ? 1 : (at - other.at) / (own.at - other.at);
    }
    return weight;
  }
}
