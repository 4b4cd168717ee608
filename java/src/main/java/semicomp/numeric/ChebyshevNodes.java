package semicomp.numeric;

/** Chebyshev's nodes on [0, 1], and Lagrange's weights on them by the barycentric formula. */
public final class ChebyshevNodes {
  private final double[] nodes;
  private final double[] barycentric;

  public ChebyshevNodes(int count) {
    nodes = new double[count];
    barycentric = new double[count];
    for (int m = 0; m < count; m++) {
      double angle = Math.PI * (m + 0.5) / count;
      nodes[m] = (1 - Math.cos(angle)) / 2;
      barycentric[m] = (m % 2 == 0 ? 1 : -1) * Math.sin(angle);
    }
  }

  public int count() {
    return nodes.length;
  }

  public double node(int m) {
    return nodes[m];
  }

  /** Writes the weights that give a function at a point from its values at the nodes. */
  public double[] weigh(double point, double[] weights) {
    for (int m = 0; m < nodes.length; m++) {
      // The tiny term turns a point that lies on a node into all weight on that node.
      weights[m] = barycentric[m] / (point - nodes[m] + 1e-200);
    }
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return weights;
  }
}
