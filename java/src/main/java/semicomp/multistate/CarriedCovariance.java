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
  /** From so many horizons on, it is quicker than a backward pass from each. */
  private static final int MANY = 32;

  /** Bytes of the heap per subject that it may take, with all else that is held. */
  private static final long ROOM = 1200;

  /** Products are taken away again, so a light subject's must not be lost in their rounding. */
  private static final double UNEVEN = 1e8;

  /** Clusters whose products are taken together. */
  private static final int BATCH = 512;

  /** A variance under this share of its terms, or of its curve's largest so far, is rounding. */
  private static final double ROUNDING = 1e-13;

  private final Stretches stretches;
  private final List<Stretches.Coordinate> coordinates;
  private final Marks marks;
  private final int width;

  /** By entry and cluster, each as of the horizon of its last mark. */
  private final double[][] records;

  /** By cluster, that horizon or -1. */
  private final int[] last;

  /** The clusters with a mark in the present stretch, and the horizon of each one's record. */
  private final int[] marked;

  private final int[] before;

  /** By place in a regime, coordinate and earlier horizon: its slope in the one in that place. */
  private final double[][][] since;

  /** The sums of products of all records. */
  private double[][] products;

  private final double[][] batch;
  private final double[] largest;

  CarriedCovariance(Stretches stretches, Marks marks) {
    this.stretches = stretches;
    this.marks = marks;
    coordinates = stretches.coordinates;
    int horizons = marks.always.length;
    width = coordinates.size() + marks.first.length;
    last = new int[marks.clusterCount];
    Arrays.fill(last, -1);
    marked = new int[last.length + 1];
    before = new int[marked.length];
    records = new double[width][];
    Arrays.setAll(
        records,
        a ->
            a < coordinates.size() ? new double[last.length] : marks.first[a - coordinates.size()]);
    int most = coordinates.stream().mapToInt(own -> own.carried()[0].length).max().orElse(0);
    since = new double[most][coordinates.size()][horizons];
    products = new double[width][width];
    for (int a = coordinates.size(); a < width; a++) {
      for (int b = coordinates.size(); b <= a; b++) {
        products[a][b] = Vectors.dot(records[a], records[b]);
        products[b][a] = products[a][b];
      }
    }
    batch = new double[width][BATCH];
    largest = new double[stretches.curves.length / horizons];
  }

  /** Whether it serves a model, and gains by it: the horizons cost their number squared. */
  static boolean suits(
      FittedModel model, List<Estimator> estimators, Horizons horizons, int subjects) {
    return horizons.size() >= MANY
        && horizons.size() <= subjects
        && ROOM * subjects <= Runtime.getRuntime().maxMemory()
        && model.hazards().stream().allMatch(hazard -> hazard.times().levels() == 1)
        && model.states().processes().stream().noneMatch(StateModel.CountingProcess::followsOnset)
        && estimators.stream().allMatch(own -> own instanceof Counts counts && counts.even(UNEVEN));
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
    for (int from = 0; from < count; from += BATCH) {
      bringUp(from, Math.min(BATCH, count - from));
      addProducts(from, Math.min(BATCH, count - from), coordinates.size(), -1);
    }
    marks.kinds.forEach(kind -> apply(kind, horizon));
    for (int from = 0; from < count; from += BATCH) {
      addProducts(from, Math.min(BATCH, count - from), 0, 1);
    }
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

  /** Adds a kind's clusters to so many that are marked. */
  private int list(Marks.Kind kind, int horizon, int listed) {
    int count = listed;
    for (int k = kind.starts()[horizon]; k < kind.starts()[horizon + 1]; k++) {
      int cluster = kind.clusters()[k];
      marked[count] = cluster;
      before[count] = Math.max(0, last[cluster]);
      count += last[cluster] == horizon ? 0 : 1;
      last[cluster] = horizon;
    }
    return count;
  }

  /** Carries some marked clusters' own parts to the present, and leaves them in the batch too. */
  private void bringUp(int from, int size) {
    for (int c = 0; c < coordinates.size(); c++) {
      double[] column = batch[c];
      Arrays.fill(column, 0, size, 0);
      for (int place = 0; place < coordinates.get(c).carried()[0].length; place++) {
        double[] slopes = since[place][c];
        double[] source = records[coordinates.get(c).first() + place];
        for (int k = 0; k < size; k++) {
          column[k] += slopes[before[from + k]] * source[marked[from + k]];
        }
      }
    }
    for (int c = 0; c < coordinates.size(); c++) {
      double[] column = batch[c];
      double[] entry = records[c];
      for (int k = 0; k < size; k++) {
        entry[marked[from + k]] = column[k];
      }
    }
  }

  /** Adds what a stretch's marks of one kind do to their records. */
  private void apply(Marks.Kind kind, int horizon) {
    Marks.Effect effect = kind.effect();
    int first = kind.starts()[horizon];
    int end = kind.starts()[horizon + 1];
    int[] clusters = kind.clusters();
    int[] jumps = kind.jumps();
    double[] factors = kind.factors();
    for (int c = 0; c < effect.moved().length; c++) {
      double[] entry = records[effect.moved()[c]];
      double[] sizes = effect.sizes()[c];
      for (int k = first; k < end; k++) {
        entry[clusters[k]] += factors[k] * sizes[jumps[k]];
      }
    }
    if (effect.set() >= 0) {
      double[] weights = records[coordinates.size() + effect.set()];
      for (int k = first; k < end; k++) {
        weights[clusters[k]] += factors[k];
      }
    }
  }

  private void gather(int from, int size, double[] entry, double[] column) {
    for (int k = 0; k < size; k++) {
      column[k] = entry[marked[from + k]];
    }
  }

  /** Adds or takes away the products of some marked records, of which the batch may hold a part. */
  private void addProducts(int from, int size, int held, double sign) {
    // Marks come arm by arm, so a column tends to begin or end with zeros, which are left out.
    int[] first = new int[width];
    int[] end = new int[width];
    for (int a = 0; a < width; a++) {
      double[] column = batch[a];
      if (a >= held) {
        gather(from, size, records[a], column);
      }
      int low = 0;
      int high = size;
      while (low < high && column[low] == 0) {
        low++;
      }
      while (low < high && column[high - 1] == 0) {
        high--;
      }
      first[a] = low;
      end[a] = high;
      for (int b = 0; b <= a; b++) {
        products[a][b] +=
            sign * Vectors.dot(column, batch[b], Math.max(low, first[b]), Math.min(high, end[b]));
        products[b][a] = products[a][b];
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
      double[] half = Matrices.times(products, slopes[r]);
      double variance = Vectors.dot(half, slopes[r]);
      largest[r] = Math.max(largest[r], variance);
      if (variance <= ROUNDING * Math.max(terms, largest[r])) {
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
