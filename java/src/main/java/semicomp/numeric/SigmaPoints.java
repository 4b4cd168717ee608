package semicomp.numeric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A few points that stand for many, with their mean and covariance: a pair on each principal axis.
 * An average over them errs only by the higher moments.
 */
public final class SigmaPoints {
  private SigmaPoints() {}

  /** A point and its weight. */
  public record Point(double[] at, double weight) {}

  /**
   * The points that stand for some rows, and have their total weight.
   *
   * @param flat an axis with no more variance than this gets no points
   */
  public static List<Point> of(double[][] columns, double[] weights, int[] rows, double flat) {
    double[] own = Vectors.select(weights, rows);
    double total = Vectors.sum(own);
    double[][] centred = Vectors.select(columns, rows);
    double[] mean = new double[columns.length];
    double[][] covariance = new double[mean.length][mean.length];
    double[] weighted = new double[rows.length];
    for (int a = 0; a < mean.length; a++) {
      mean[a] = Vectors.dot(own, centred[a]) / total;
      for (int k = 0; k < rows.length; k++) {
        centred[a][k] -= mean[a];
        weighted[k] = own[k] / total * centred[a][k];
      }
      for (int b = 0; b <= a; b++) {
        covariance[a][b] = Vectors.dot(weighted, centred[b]);
      }
    }
    Matrices.Spectrum axes = Matrices.spectrum(covariance);
    int[] used = IntStream.range(0, mean.length).filter(a -> axes.values()[a] > flat).toArray();
    double whole = Arrays.stream(used).mapToDouble(a -> Math.sqrt(axes.values()[a])).sum();
    List<Point> points = new ArrayList<>();
    for (int a : used) {
      // Shares by the root of the variance keep a long axis's points from lying far out.
      double share = Math.sqrt(axes.values()[a]) / whole;
      for (int side = -1; side <= 1; side += 2) {
        double[] point = mean.clone();
        Vectors.addScaled(point, side * Math.sqrt(axes.values()[a] / share), axes.vectors()[a]);
        points.add(new Point(point, total * share / 2));
      }
    }
    return points.isEmpty() ? List.of(new Point(mean, total)) : points;
  }
}
