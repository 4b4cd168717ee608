package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Matrices;
import semicomp.numeric.Vectors;

/**
 * The covariance that {@link Influence} would give, carried from horizon to horizon so that a
 * cluster costs only at its {@link Marks} (docs/methods.md, section 4). It is exact but for
 * rounding. A cluster's record is its own part in each coordinate, and its weight in each risk set.
 */
final class CarriedCovariance {
  /** Clusters whose products are taken together. */
  private static final int BATCH = 512;

  /** A variance under this share of the largest sum of its terms so far is rounding. */
  private static final double ROUNDING = 1e-13;

  private final Stretches stretches;
  private final List<Stretches.Coordinate> coordinates;
  private final Marks marks;
  private final int[] clusterOf;
  private final int width;

  /** One cluster after another, each as of the horizon of its last mark. */
  private final double[] records;

  /** By cluster, that horizon or -1. */
  private final int[] last;

  /** The clusters with a mark in the present stretch. */
  private final int[] marked;

  /** By place in a regime, coordinate and earlier horizon: its slope in the one in that place. */
  private final double[][][] since;

  /** The sums of products of all records. */
  private double[][] products;

  private final double[][] batch;
  private final double[] largest;

  CarriedCovariance(Stretches stretches, Marks marks, int[] clusterOf) {
    this.stretches = stretches;
    this.marks = marks;
    this.clusterOf = clusterOf;
    coordinates = stretches.coordinates;
    int horizons = marks.always.length;
    width = coordinates.size() + marks.always[0][0].length;
    last = new int[Arrays.stream(clusterOf).max().orElse(-1) + 1];
    Arrays.fill(last, -1);
    marked = new int[last.length];
    records = new double[Math.multiplyExact(width, last.length)];
    int most = coordinates.stream().mapToInt(own -> own.carried()[0].length).max().orElse(0);
    since = new double[most][coordinates.size()][horizons];
    products = new double[width][width];
    batch = new double[width][BATCH];
    largest = new double[stretches.curves.length / horizons];
  }

  /** Moves on to the next horizon, and gives the covariance of the regimes' curves there. */
  double[][] advance(int horizon) {
    Cancellation.check();
    products = stretches.carry(horizon, transposed(stretches.carry(horizon, products)));
    Arrays.setAll(since, k -> stretches.carry(horizon, since[k]));
    int count = 0;
    for (Marks.Kind kind : marks.kinds) {
      count = list(kind, horizon, count);
    }
    addProducts(horizon > 0 ? count : 0, -1);
    marks.kinds.forEach(kind -> apply(kind, horizon));
    addProducts(count, 1);
    for (int c = 0; c < coordinates.size(); c++) {
      since[c - coordinates.get(c).first()][c][horizon] = 1;
    }
    return covariance(horizon);
  }

  private static double[][] transposed(double[][] square) {
    double[][] turned = new double[square.length][square.length];
    for (int a = 0; a < square.length; a++) {
      for (int b = 0; b < square.length; b++) {
        turned[a][b] = square[b][a];
      }
    }
    return turned;
  }

  /** Adds a kind's clusters to so many that are marked, and brings their records up to date. */
  private int list(Marks.Kind kind, int horizon, int listed) {
    int count = listed;
    double[] before = new double[coordinates.size()];
    for (int k = kind.starts()[horizon]; k < kind.starts()[horizon + 1]; k++) {
      int cluster = clusterOf[kind.subjects()[kind.order()[k]]];
      int then = last[cluster];
      if (then == horizon) {
        continue;
      }
      last[cluster] = horizon;
      marked[count++] = cluster;
      if (then >= 0) {
        System.arraycopy(records, width * cluster, before, 0, before.length);
        for (int c = 0; c < before.length; c++) {
          Stretches.Coordinate own = coordinates.get(c);
          double sum = 0;
          for (int place = 0; place < own.carried()[0].length; place++) {
            sum += since[place][c][then] * before[own.first() + place];
          }
          records[width * cluster + c] = sum;
        }
      }
    }
    return count;
  }

  private void apply(Marks.Kind kind, int horizon) {
    for (int k = kind.starts()[horizon]; k < kind.starts()[horizon + 1]; k++) {
      int mark = kind.order()[k];
      int at = width * clusterOf[kind.subjects()[mark]];
      double factor = kind.sign() * kind.factors()[mark];
      for (int c = 0; c < kind.moved().length; c++) {
        records[at + kind.moved()[c]] += factor * kind.sizes()[c][kind.jumps()[mark]];
      }
      if (kind.set() >= 0) {
        records[at + coordinates.size() + kind.set()] += factor;
      }
    }
  }

  /** Adds or takes away the products of the marked clusters' records. */
  private void addProducts(int count, double sign) {
    for (int from = 0; from < count; from += BATCH) {
      int size = Math.min(BATCH, count - from);
      for (int a = 0; a < width; a++) {
        for (int k = 0; k < size; k++) {
          batch[a][k] = records[width * marked[from + k] + a];
        }
        for (int b = 0; b <= a; b++) {
          products[a][b] += sign * Vectors.dot(batch[a], batch[b], 0, size);
          products[b][a] = products[a][b];
        }
      }
    }
  }

  private double[][] covariance(int horizon) {
    double[][] slopes = new double[largest.length][width];
    for (int c = 0; c < coordinates.size(); c++) {
      double part = coordinates.get(c).part();
      double[] own = slopes[coordinates.get(c).regime()];
      own[c] = part;
      for (int a = coordinates.size(); a < width; a++) {
        own[a] += part * marks.always[horizon][c][a - coordinates.size()];
      }
    }
    double[][] covariance = new double[slopes.length][slopes.length];
    for (int r = 0; r < slopes.length; r++) {
      double terms = 0;
      for (int a = 0; a < width; a++) {
        terms += slopes[r][a] * slopes[r][a] * products[a][a];
      }
      largest[r] = Math.max(largest[r], terms);
      double[] half = Matrices.times(products, slopes[r]);
      if (Vectors.dot(half, slopes[r]) <= ROUNDING * largest[r]) {
        Arrays.fill(slopes[r], 0);
        continue;
      }
      for (int s = 0; s <= r; s++) {
        covariance[r][s] = Vectors.dot(half, slopes[s]);
        covariance[s][r] = covariance[r][s];
      }
    }
    return covariance;
  }
}
