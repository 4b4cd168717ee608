package semicomp.marginal;

import java.util.Arrays;
import semicomp.numeric.ChebyshevNodes;
import semicomp.numeric.Vectors;

/**
 * The sum over the ill of weight times R, as the baseline H of death after illness grows. Here 1 /
 * R = 1 + (exp(z) - 1) exp(-rate (H - origin)), which is smooth in H, so the sum is kept at
 * Chebyshev nodes of one panel of H at a time. Whoever's R is not smooth enough there is summed
 * directly.
 */
final class IllRiskSum {
  private static final int NODES = 12;
  private static final ChebyshevNodes UNIT = new ChebyshevNodes(NODES);

  /** A sum that has shrunk to this share of what was put in has lost too many digits. */
  private static final double CANCELLED = 1e-4;

  /** Risk sets up to this size are summed directly. */
  private final int small;

  private final double[] weight;
  private final double[] rate;
  private final double[] origin;
  private final double[] level;
  private final Members all;
  private final Members direct;
  private final double[] atNodes = new double[NODES];
  private final double[] shares = new double[NODES];
  private double start;

  /** Zero while there is no panel. */
  private double width;

  private double added;
  private long directWork;

  /** A set of the numbers below a bound, in which any can be found at once. */
  private static final class Members {
    final int[] list;
    final int[] place;
    int size;

    Members(int bound) {
      list = new int[bound];
      place = new int[bound];
    }

    void add(int member) {
      place[member] = size;
      list[size++] = member;
    }

    /** False if it was no member. */
    boolean remove(int member) {
      if (place[member] >= size || list[place[member]] != member) {
        return false;
      }
      int last = list[--size];
      list[place[member]] = last;
      place[last] = place[member];
      return true;
    }
  }

  /** For subjects numbered below a bound. */
  IllRiskSum(int bound) {
    this(bound, 3 * NODES);
  }

  IllRiskSum(int bound, int small) {
    this.small = small;
    weight = new double[bound];
    rate = new double[bound];
    origin = new double[bound];
    level = new double[bound];
    all = new Members(bound);
    direct = new Members(bound);
  }

  void clear() {
    all.size = 0;
    direct.size = 0;
    width = 0;
  }

  void enter(int subject, double ownWeight, double ownRate, double ownOrigin, double z) {
    weight[subject] = ownWeight;
    rate[subject] = ownRate;
    origin[subject] = ownOrigin;
    level[subject] = Math.exp(Math.min(600, z));
    all.add(subject);
    place(subject);
  }

  void leave(int subject) {
    if (all.remove(subject) && !direct.remove(subject)) {
      spread(subject, -1);
    }
  }

  private double term(int i, double at) {
    double decay = Math.exp(-rate[i] * (at - origin[i]));
    return weight[i] / (level[i] * decay + (1 - decay));
  }

  /** A negative z puts a pole below the origin, which must be a full width below the panel. */
  private void place(int i) {
    boolean smooth =
        width > 0
            && rate[i] * width < 1.5
            && (level[i] >= 1 || origin[i] + Math.log1p(-level[i]) / rate[i] < start - width);
    if (smooth) {
      spread(i, 1);
    } else {
      direct.add(i);
    }
  }

  private void spread(int i, double sign) {
    for (int m = 0; m < NODES; m++) {
      atNodes[m] += sign * term(i, start + width * UNIT.node(m));
    }
    added = Math.max(added, atNodes[NODES - 1]);
  }

  /** The sum at a value of the baseline that is no less than the last. */
  double at(double baseline) {
    // A narrower panel leaves fewer to be summed directly, and pays once they cost what it does.
    boolean laborious = width > 0 && directWork > 2L * NODES * all.size;
    if (width == 0 ? all.size > small : laborious || baseline > start + width) {
      rebuild(
          baseline, width == 0 ? Double.POSITIVE_INFINITY : laborious ? width / 3 : 1.5 * width);
    }
    double sum =
        width > 0 ? Vectors.dot(UNIT.weigh((baseline - start) / width, shares), atNodes) : 0;
    for (int k = 0; k < direct.size; k++) {
      sum += term(direct.list[k], baseline);
    }
    directWork += direct.size;
    if (width > 0 && sum < CANCELLED * added) {
      rebuild(baseline, width);
      added = 0;
      return at(baseline);
    }
    return sum;
  }

  private void rebuild(double baseline, double widest) {
    double fastest = 0;
    for (int k = 0; k < all.size; k++) {
      fastest = Math.max(fastest, rate[all.list[k]]);
    }
    start = baseline;
    width = all.size > small ? Math.min(widest, 1 / fastest) : 0;
    added = 0;
    directWork = 0;
    direct.size = 0;
    Arrays.fill(atNodes, 0);
    for (int k = 0; k < all.size; k++) {
      place(all.list[k]);
    }
  }
}
