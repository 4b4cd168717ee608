package semicomp.numeric;

import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The integral of a smooth function from the left up to any point, as one polynomial per piece.
 * Pieces are added from left to right; between them the function counts as zero.
 */
public final class PiecewiseIntegral {
  /** The number of Gauss-Legendre nodes in a piece. */
  public static final int ORDER = 16;

  private static final double[] NODES = new double[ORDER];

  /** From the values at the nodes to the integral's coefficients of x, x^2, ... on [-1, 1]. */
  private static final double[][] TO_POWERS = new double[ORDER][ORDER];

  /** From the same values to the two highest Legendre coefficients. */
  private static final double[][] TO_TAIL = new double[2][ORDER];

  /** From the same values to the whole integral over [-1, 1]. */
  private static final double[] WEIGHTS = new double[ORDER];

  /** Highest coefficients under this leave an error of about 1e-8 in the integral. */
  private static final double TOLERANCE = 1e-6;

  static {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(ORDER);
    double[][] legendre = new double[ORDER][ORDER];
    legendre[0][0] = 1;
    for (int n = 1; n < ORDER; n++) {
      for (int power = 0; power <= n; power++) {
        double raised = power == 0 ? 0 : (2 * n - 1) * legendre[n - 1][power - 1];
        legendre[n][power] = (raised - (n == 1 ? 0 : (n - 1) * legendre[n - 2][power])) / n;
      }
    }
    for (int q = 0; q < ORDER; q++) {
      NODES[q] = rule.getPoint(q);
      WEIGHTS[q] = rule.getWeight(q);
      double previous = 0;
      double value = 1;
      for (int n = 0; n < ORDER; n++) {
        double coefficient = (n + 0.5) * WEIGHTS[q] * value;
        for (int power = 0; power <= n; power++) {
          TO_POWERS[power][q] += coefficient * legendre[n][power] / (power + 1);
        }
        TO_TAIL[n & 1][q] = coefficient;
        double next = ((2 * n + 1) * NODES[q] * value - n * previous) / (n + 1);
        previous = value;
        value = next;
      }
    }
  }

  private double[] starts = new double[256];
  private double[] ends = new double[256];

  /** The integral up to the start of each piece, and after the last. */
  private double[] before = new double[257];

  /** Each piece's values at the nodes, which become coefficients when it is first asked for. */
  private double[][] pieces = new double[256][];

  private final double[][] parts = new double[2][ORDER / 2];
  private int count;

  /** For each unit interval, the number of pieces that start before it. */
  private final int[] index;

  private int indexed;

  /** An integral over pieces within [0, length], none of which crosses a whole number. */
  public PiecewiseIntegral(int length) {
    index = new int[length + 1];
  }

  /** Where node q lies in a piece, from 0 to 1. */
  public static double node(int q) {
    return (NODES[q] + 1) / 2;
  }

  /** Whether a polynomial through these values at the nodes is accurate over such a width. */
  public static boolean resolves(double[] values, double width) {
    double tail =
        Math.abs(Vectors.dot(TO_TAIL[0], values)) + Math.abs(Vectors.dot(TO_TAIL[1], values));
    return tail * width < TOLERANCE || tail < TOLERANCE * Vectors.dot(WEIGHTS, values);
  }

  /** Adds a piece, and keeps its array of values at the nodes. */
  public void add(double start, double end, double[] values) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
      before = Arrays.copyOf(before, 2 * count + 1);
      pieces = Arrays.copyOf(pieces, 2 * count);
    }
    while (indexed <= start) {
      index[indexed++] = count;
    }
    starts[count] = start;
    ends[count] = end;
    pieces[count] = values;
    before[count + 1] = before[count] + Vectors.dot(WEIGHTS, values) * (end - start) / 2;
    count++;
  }

  /** The integral up to a point of [0, length]. Not for use by several threads at once. */
  public double upTo(double point) {
    int k = point < indexed ? index[(int) point] : count;
    while (k < count && ends[k] <= point) {
      k++;
    }
    if (k == count || point <= starts[k]) {
      return before[k];
    }
    double half = (ends[k] - starts[k]) / 2;
    double x = (point - starts[k]) / half - 1;
    double[] powers = powers(k);
    double square = x * x;
    double even = powers[ORDER];
    double odd = 0;
    for (int power = ORDER - 2; power >= 0; power -= 2) {
      even = even * square + powers[power];
      odd = odd * square + powers[power + 1];
    }
    return before[k] + Math.max(0, half * (even + odd * x));
  }

  private double[] powers(int k) {
    if (pieces[k].length == ORDER) {
      // The nodes are symmetric, so the function's even and odd parts need half of them each.
      double[] values = pieces[k];
      for (int q = 0; q < ORDER / 2; q++) {
        parts[0][q] = values[q] + values[ORDER - 1 - q];
        parts[1][q] = values[q] - values[ORDER - 1 - q];
      }
      double[] powers = new double[ORDER + 1];
      for (int power = 1; power <= ORDER; power++) {
        double[] row = TO_POWERS[power - 1];
        double[] part = parts[1 - power % 2];
        double sum = 0;
        for (int q = 0; q < ORDER / 2; q++) {
          sum += row[q] * part[q];
        }
        powers[power] = sum;
        powers[0] -= power % 2 == 0 ? sum : -sum;
      }
      pieces[k] = powers;
    }
    return pieces[k];
  }
}
