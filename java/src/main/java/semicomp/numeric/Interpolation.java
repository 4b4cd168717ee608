package semicomp.numeric;

import java.util.Arrays;

/**
 * Chebyshev nodes on the panels that a set of log hazard ratios occupies. A survival probability is
 * so smooth in a log hazard ratio that its values at the nodes give it everywhere to about 1e-10,
 * so an average over many rows becomes a weighted sum over few nodes.
 */
public final class Interpolation {
  private static final double WIDEST_PANEL = 4;
  private static final double DIGITS = Math.log(1e10);

  private final double lowest;
  private final double width;
  private final double[] unit;
  private final double[] barycentric;

  /** For each panel, the number of its first node; -1 if it is empty. */
  private final int[] firstNode;

  private final double[] nodes;

  /** Covers values whose range is at most a few thousand. */
  public Interpolation(double[] values) {
    lowest = Arrays.stream(values).min().orElse(0);
    double range = Math.max(1e-6, Arrays.stream(values).max().orElse(0) - lowest);
    firstNode = new int[(int) Math.ceil(range / WIDEST_PANEL)];
    width = range / firstNode.length;
    // exp(-exp(x)) is bounded within pi / 2 of the real line, which sets the rate of convergence.
    double strip = Math.PI / width;
    int order = 1 + (int) Math.ceil(DIGITS / Math.log(strip + Math.hypot(1, strip)));
    unit = new double[order];
    barycentric = new double[order];
    for (int m = 0; m < order; m++) {
      double angle = Math.PI * (m + 0.5) / order;
      unit[m] = (1 - Math.cos(angle)) / 2;
      barycentric[m] = (m % 2 == 0 ? 1 : -1) * Math.sin(angle);
    }
    Arrays.fill(firstNode, -1);
    double[] found = new double[firstNode.length * order];
    int count = 0;
    for (double value : values) {
      int panel = panel(value);
      if (firstNode[panel] < 0) {
        firstNode[panel] = count;
        for (double offset : unit) {
          found[count++] = lowest + (panel + offset) * width;
        }
      }
    }
    nodes = Arrays.copyOf(found, count);
  }

  /** All the nodes. */
  public double[] nodes() {
    return nodes;
  }

  /** The number of nodes in a panel. */
  public int order() {
    return unit.length;
  }

  private int panel(double value) {
    return Math.min(firstNode.length - 1, (int) ((value - lowest) / width));
  }

  /** Writes a value's weights on the nodes of its panel, and returns the first one's number. */
  public int weigh(double value, double[] weights) {
    int panel = panel(value);
    double offset = (value - lowest) / width - panel;
    for (int m = 0; m < unit.length; m++) {
      // The tiny term turns a value that lies on a node into all weight on that node.
      weights[m] = barycentric[m] / (offset - unit[m] + 1e-200);
    }
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return firstNode[panel];
  }
}
