package semicomp.numeric;

import java.util.Arrays;

/**
 * Chebyshev nodes on the panels that a set of log hazard ratios occupies. A survival probability is
 * so smooth in a log hazard ratio that its values at a few nodes give it everywhere, so an average
 * over many rows becomes a weighted sum over few nodes.
 */
public final class Interpolation {
  private static final double WIDEST_PANEL = 4;

  private final double lowest;
  private final double width;
  private final ChebyshevNodes unit;

  /** For each panel, the number of its first node; -1 if it is empty. */
  private final int[] firstNode;

  private final double[] nodes;

  /** Covers values whose range is at most a few thousand, to a tolerance or to rounding. */
  public Interpolation(double[] values, double tolerance) {
    lowest = Arrays.stream(values).min().orElse(0);
    double range = Math.max(1e-13, Arrays.stream(values).max().orElse(0) - lowest);
    firstNode = new int[(int) Math.ceil(range / WIDEST_PANEL)];
    width = range / firstNode.length;
    // exp(-exp(x)) is bounded within pi / 2 of the real line, which sets the rate of convergence.
    double strip = Math.PI / width;
    double digits = -Math.log(Math.max(1e-14, tolerance));
    int order =
        range == 1e-13 ? 1 : 1 + (int) Math.ceil(digits / Math.log(strip + Math.hypot(1, strip)));
    unit = new ChebyshevNodes(order);
    Arrays.fill(firstNode, -1);
    double[] found = new double[firstNode.length * order];
    int count = 0;
    for (double value : values) {
      int panel = panel(value);
      if (firstNode[panel] < 0) {
        firstNode[panel] = count;
        for (int m = 0; m < order; m++) {
          found[count++] = lowest + (panel + unit.node(m)) * width;
        }
      }
    }
    nodes = Arrays.copyOf(found, count);
  }

  /** All the nodes. */
  public double[] nodes() {
    return nodes;
  }

  private int panel(double value) {
    return Math.max(0, Math.min(firstNode.length - 1, (int) ((value - lowest) / width)));
  }

  /** For each of some values, the first node of its panel and its weights on that panel's nodes. */
  public record Weights(int[] first, double[][] weights) {
    /** Spreads a mass at each value over the nodes. */
    public void addToNodes(double[] masses, double[] atNodes) {
      for (int i = 0; i < first.length; i++) {
        double[] own = weights[i];
        for (int m = 0, at = first[i]; m < own.length; m++) {
          atNodes[at + m] += masses[i] * own[m];
        }
      }
    }

    /** A function at each value, from that at the nodes. */
    public double[] at(double[] atNodes) {
      double[] values = new double[first.length];
      for (int i = 0; i < first.length; i++) {
        double[] own = weights[i];
        double sum = 0;
        for (int m = 0, at = first[i]; m < own.length; m++) {
          sum += own[m] * atNodes[at + m];
        }
        values[i] = sum;
      }
      return values;
    }
  }

  /** The weights of some values that were covered. */
  public Weights weigh(double[] values) {
    Weights found = new Weights(new int[values.length], new double[values.length][unit.count()]);
    for (int i = 0; i < values.length; i++) {
      int panel = panel(values[i]);
      // Rounding can take a value just past the edge of a panel in use.
      panel += firstNode[panel] >= 0 ? 0 : (values[i] - lowest) / width - panel < 0.5 ? -1 : 1;
      unit.weigh((values[i] - lowest) / width - panel, found.weights[i]);
      found.first[i] = firstNode[panel];
    }
    return found;
  }
}
