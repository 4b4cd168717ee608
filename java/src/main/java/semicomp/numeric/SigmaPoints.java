package semicomp.numeric;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A few points that stand for many rows, with their weight, mean and covariance: a pair on each
 * principal axis. An average over them errs only by the higher moments.
 */
public final class SigmaPoints {
  /** An axis with no more variance than this gets no points. */
  private static final double FLAT = 1e-12;

  /** Until the scores are found. */
  private double[][] columns;

  private final double[] rowWeights;
  private final int[] rows;
  private final double total;
  private final double[] mean;

  /** By axis: its unit vector, its variance, and its points' distance from the mean. */
  private final double[][] axes;

  private final double[] variances;
  private final double[] reach;
  private final double[] weights;
  private final double[][] points;

  /** By axis, each row's place along it; found on first use. */
  private double[][] scores = new double[0][];

  /** Rows without any weight have one point, of weight zero. */
  public SigmaPoints(double[][] columns, double[] rowWeights, int[] rows) {
    this(columns, rowWeights, rows, columns.length);
  }

  /** The same on no more than so many axes, the longest. */
  public SigmaPoints(double[][] columns, double[] rowWeights, int[] rows, int most) {
    this.columns = columns;
    this.rowWeights = rowWeights;
    this.rows = rows;
    double[] own = Vectors.select(rowWeights, rows);
    total = Vectors.sum(own);
    Vectors.scale(own, Vectors.ratio(1, total));
    double[][] centred = Vectors.select(columns, rows);
    mean = new double[columns.length];
    double[][] covariance = new double[mean.length][mean.length];
    double[] weighted = new double[rows.length];
    for (int a = 0; a < mean.length; a++) {
      mean[a] = Vectors.dot(own, centred[a]);
      for (int k = 0; k < rows.length; k++) {
        centred[a][k] -= mean[a];
        weighted[k] = own[k] * centred[a][k];
      }
      for (int b = 0; b <= a; b++) {
        covariance[a][b] = Vectors.dot(weighted, centred[b]);
      }
    }
    Matrices.Spectrum spectrum = Matrices.spectrum(rows.length == 1 ? new double[0][] : covariance);
    double floor = FLAT * Math.max(1, Vectors.maxAbs(spectrum.values()));
    double[] ascending = Arrays.stream(spectrum.values()).sorted().toArray();
    double least = ascending.length > most ? ascending[ascending.length - most - 1] : 0;
    int[] used =
        IntStream.range(0, spectrum.values().length)
            .filter(a -> spectrum.values()[a] > Math.max(floor, least))
            .toArray();
    axes = Arrays.stream(used).mapToObj(a -> spectrum.vectors()[a]).toArray(double[][]::new);
    variances = Vectors.select(spectrum.values(), used);
    // Shares by the root of the variance keep a long axis's points from lying far out.
    double whole = Arrays.stream(variances).map(Math::sqrt).sum();
    reach =
        Arrays.stream(variances).map(variance -> Math.sqrt(Math.sqrt(variance) * whole)).toArray();
    weights = new double[Math.max(1, 2 * used.length)];
    Arrays.setAll(
        weights, k -> used.length == 0 ? total : total * Math.sqrt(variances[k / 2]) / whole / 2);
    points = new double[mean.length][];
    Arrays.setAll(points, a -> along(mean[a], axis -> axes[axis][a]));
  }

  /** The points' values of something with a mean, and a slope on each axis. */
  private double[] along(double centre, IntToDoubleFunction slope) {
    double[] values = Vectors.filled(weights.length, centre);
    for (int axis = 0; axis < axes.length; axis++) {
      double step = reach[axis] * slope.applyAsDouble(axis);
      values[2 * axis] -= step;
      values[2 * axis + 1] += step;
    }
    return values;
  }

  /** By column, each point's value. */
  public double[][] points() {
    return points;
  }

  /** The points' weights, which add up to the rows'. */
  public double[] weights() {
    return weights;
  }

  /** The rows' mean of a function with so many values; zero if they have no weight. */
  public double[] mean(UnaryOperator<double[]> function, int size) {
    double[] values = new double[size];
    for (int k = 0; k < weights.length && total > 0; k++) {
      int point = k;
      double[] at = Arrays.stream(points).mapToDouble(column -> column[point]).toArray();
      Vectors.addScaled(values, weights[k] / total, function.apply(at));
    }
    return values;
  }

  private synchronized double[][] scores() {
    if (scores.length < axes.length) {
      double[][] own = Vectors.select(columns, rows);
      scores = new double[axes.length][rows.length];
      for (int axis = 0; axis < axes.length; axis++) {
        double[] score = scores[axis];
        double centre = Vectors.dot(mean, axes[axis]);
        Vectors.combine(own, axes[axis], score);
        for (int k = 0; k < score.length; k++) {
          score[k] -= centre;
        }
      }
    }
    columns = new double[0][];
    return scores;
  }

  /** The values of another column at the points of one cell after another. */
  public static double[] atPoints(List<SigmaPoints> cells, double[] column) {
    return Vectors.join(
        cells.stream().map(cell -> cell.regressed(column)).toArray(double[][]::new));
  }

  /** The points' values of a column, by its regression on the axes. */
  private double[] regressed(double[] column) {
    double[] own = Vectors.select(rowWeights, rows);
    double[] values = Vectors.select(column, rows);
    double centre = Vectors.dot(own, values) / total;
    Arrays.setAll(values, k -> (values[k] - centre) * own[k] / total);
    return along(centre, axis -> Vectors.dot(values, scores()[axis]) / variances[axis]);
  }

  /**
   * Writes each row's value of a function, linear within a cell, from those of the cells' points.
   *
   * @param places by row, its place among the values
   */
  public static void atRows(
      List<SigmaPoints> cells, double[] atPoints, int[] places, double[] values) {
    int first = 0;
    for (SigmaPoints cell : cells) {
      double[] own = Arrays.copyOfRange(atPoints, first, first + cell.weights.length);
      first += own.length;
      double[] slopes = new double[cell.axes.length];
      Arrays.setAll(slopes, a -> (own[2 * a + 1] - own[2 * a]) / (2 * cell.reach[a]));
      double[] departures = new double[cell.rows.length];
      Vectors.combine(cell.scores(), slopes, departures);
      double centre = Vectors.dot(own, cell.weights) / cell.total;
      for (int k = 0; k < departures.length; k++) {
        values[places[cell.rows[k]]] = centre + departures[k];
      }
    }
  }
}
