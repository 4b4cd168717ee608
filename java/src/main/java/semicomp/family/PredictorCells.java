package semicomp.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import semicomp.numeric.Cholesky;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;

/**
 * A partition of the subjects by their three linear predictors, for averaging a smooth function of
 * those over many subjects. A cell stands for its members by six points with their mean and
 * covariance, or by one if they are all alike. The partition stays fixed while predictors and
 * weights change, so the average is smooth in both.
 *
 * @param of each subject's cell
 */
record PredictorCells(int[] of, int count, boolean alike) {
  private static final int POINTS = 6;

  /** The distinct predictors if they need no more points than this many cells; else those cells. */
  static PredictorCells of(PathValues predictors, int cells) {
    double[][] columns = {predictors.illness(), predictors.death(), predictors.deathAfter()};
    DistinctRows distinct = DistinctRows.of(columns, columns[0].length);
    if (distinct.count() <= POINTS * cells) {
      return new PredictorCells(distinct.of(), distinct.count(), true);
    }
    PriorityQueue<Cell> queue =
        new PriorityQueue<>(Comparator.comparingDouble(cell -> -cell.squares));
    queue.add(Cell.of(columns, IntStream.range(0, columns[0].length).toArray()));
    while (queue.size() < cells && queue.element().squares > 1e-12) {
      Cell widest = queue.remove();
      queue.add(
          Cell.of(
              columns,
              Arrays.stream(widest.members).filter(i -> widest.axis[i] <= widest.mean).toArray()));
      queue.add(
          Cell.of(
              columns,
              Arrays.stream(widest.members).filter(i -> widest.axis[i] > widest.mean).toArray()));
    }
    int[] of = new int[columns[0].length];
    int count = 0;
    for (; !queue.isEmpty(); count++) {
      for (int i : queue.remove().members) {
        of[i] = count;
      }
    }
    return new PredictorCells(of, count, false);
  }

  /**
   * Some subjects, with the predictor in which they differ most, its mean and its sum of squares.
   */
  private record Cell(int[] members, double[] axis, double mean, double squares) {
    static Cell of(double[][] columns, int[] members) {
      Cell widest = new Cell(members, columns[0], 0, -1);
      for (double[] column : columns) {
        double[] own = Vectors.select(column, members);
        double mean = Vectors.sum(own) / own.length;
        Arrays.setAll(own, j -> own[j] - mean);
        double squares = Vectors.dot(own, own);
        widest = squares > widest.squares ? new Cell(members, column, mean, squares) : widest;
      }
      return widest;
    }
  }

  /** One cell's weight, and the points that stand for its members equally; none if it is empty. */
  record Summary(double weight, List<double[]> points) {
    /** The cell's mean of a function with this many values. */
    double[] mean(UnaryOperator<double[]> function, int size) {
      double[] mean = new double[size];
      points.forEach(point -> Vectors.addScaled(mean, 1. / points.size(), function.apply(point)));
      return mean;
    }
  }

  List<Summary> summaries(PathValues predictors, double[] weights) {
    double[][] columns = {predictors.illness(), predictors.death(), predictors.deathAfter()};
    double[] totals = new double[count];
    double[][] means = new double[count][3];
    double[][][] products = new double[alike ? 0 : count][3][3];
    for (int i = 0; i < of.length; i++) {
      totals[of[i]] += weights[i];
      for (int a = 0; a < 3; a++) {
        means[of[i]][a] += weights[i] * columns[a][i];
        for (int b = 0; b <= a && !alike; b++) {
          products[of[i]][a][b] += weights[i] * columns[a][i] * columns[b][i];
        }
      }
    }
    List<Summary> summaries = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      Vectors.scale(means[c], 1 / totals[c]);
      summaries.add(
          new Summary(
              totals[c],
              totals[c] == 0
                  ? List.of()
                  : alike ? List.of(means[c]) : points(means[c], products[c], totals[c])));
    }
    return summaries;
  }

  private static List<double[]> points(double[] mean, double[][] products, double total) {
    double[][] covariance = new double[3][3];
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b <= a; b++) {
        covariance[a][b] = products[a][b] / total - mean[a] * mean[b];
      }
    }
    Cholesky factor = new Cholesky(covariance, 1e-12, new boolean[3]);
    List<double[]> points = new ArrayList<>();
    for (int k = 0; k < POINTS; k++) {
      double[] point = mean.clone();
      Vectors.addScaled(point, (k < 3 ? 1 : -1) * Math.sqrt(3), factor.column(k % 3));
      points.add(point);
    }
    return points;
  }
}
