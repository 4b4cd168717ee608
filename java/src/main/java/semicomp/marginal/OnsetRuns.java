package semicomp.marginal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import semicomp.numeric.SigmaPoints;
import semicomp.numeric.Vectors;

/**
 * A weighted sum, over the times of illness, of a smooth function of the baselines there. A run of
 * times over which a subject's hazards grow by little counts as its {@link SigmaPoints}, so a
 * subject costs a few hundred terms however many events there are. Runs are made as they are
 * needed.
 */
final class OnsetRuns {
  /** A run's growth in hazard, up to which its points give its sum to about 1e-6 of itself. */
  private static final double SHORT = 0.05;

  /** A run of no more times than this stands for itself. */
  private static final int FEW = 12;

  private final double[][] columns;
  private final double[] weights;
  private final int[] rows;

  /** How far each column ranges over the rows. */
  private final double[] range;

  private final List<SigmaPoints.Point> points = new ArrayList<>();
  private final List<OnsetRuns> halves = new ArrayList<>();

  /** Over the rows from one to before another, whose weights are positive. */
  OnsetRuns(double[][] columns, double[] weights, int from, int to) {
    this.columns = columns;
    this.weights = weights;
    rows = IntStream.range(from, to).toArray();
    range = new double[columns.length];
    for (int a = 0; a < range.length; a++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int row : rows) {
        low = Math.min(low, columns[a][row]);
        high = Math.max(high, columns[a][row]);
      }
      range[a] = high - low;
    }
  }

  /**
   * The sum of a function of the columns.
   *
   * @param rates a bound on how quickly its logarithm changes with each
   */
  double sum(ToDoubleFunction<double[]> term, double[] rates) {
    if (rows.length <= FEW || Vectors.dot(rates, range) < SHORT) {
      double sum = 0;
      for (SigmaPoints.Point point : points()) {
        sum += point.weight() * term.applyAsDouble(point.at());
      }
      if (rows.length <= FEW || Double.isFinite(sum)) {
        return sum;
      }
    }
    if (halves.isEmpty()) {
      int middle = rows[rows.length / 2];
      halves.add(new OnsetRuns(columns, weights, rows[0], middle));
      halves.add(new OnsetRuns(columns, weights, middle, rows[0] + rows.length));
    }
    return halves.get(0).sum(term, rates) + halves.get(1).sum(term, rates);
  }

  private List<SigmaPoints.Point> points() {
    if (points.isEmpty() && rows.length > FEW) {
      points.addAll(SigmaPoints.of(columns, weights, rows, 0));
    } else if (points.isEmpty()) {
      for (int row : rows) {
        double[] at = new double[columns.length];
        Arrays.setAll(at, a -> columns[a][row]);
        points.add(new SigmaPoints.Point(at, weights[row]));
      }
    }
    return points;
  }
}
