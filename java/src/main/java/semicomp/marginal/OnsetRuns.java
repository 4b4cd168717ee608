package semicomp.marginal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import semicomp.numeric.SigmaPoints;
import semicomp.numeric.Vectors;

/**
 * A weighted sum, over the times of illness, of a smooth function of the baselines there. A run of
 * times over which a subject's hazards grow by little counts as its {@link SigmaPoints}, so a
 * subject costs a few hundred terms however many events there are. Runs are made as they are
 * needed. Under a gamma frailty the derivatives are known, and one term per run is enough: see
 * {@code OnsetTree}.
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

  private final double[] middle;

  private final List<double[]> points = new ArrayList<>();
  private double[] pointWeights = new double[0];
  private final List<OnsetRuns> halves = new ArrayList<>();

  /** Over the rows from one to before another, whose weights are positive. */
  OnsetRuns(double[][] columns, double[] weights, int from, int to) {
    this.columns = columns;
    this.weights = weights;
    rows = IntStream.range(from, to).toArray();
    range = new double[columns.length];
    middle = new double[columns.length];
    for (int a = 0; a < range.length; a++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int row : rows) {
        low = Math.min(low, columns[a][row]);
        high = Math.max(high, columns[a][row]);
      }
      range[a] = high - low;
      middle[a] = (high + low) / 2;
    }
  }

  /**
   * The sum of a function of the columns.
   *
   * @param growth a bound on the change in its logarithm, from the middle and range of each column
   */
  double sum(ToDoubleFunction<double[]> term, ToDoubleBiFunction<double[], double[]> growth) {
    if (rows.length <= FEW || growth.applyAsDouble(middle, range) < SHORT) {
      findPoints();
      double sum = 0;
      for (int k = 0; k < pointWeights.length; k++) {
        sum += pointWeights[k] * term.applyAsDouble(points.get(k));
      }
      if (rows.length <= FEW || Double.isFinite(sum)) {
        return sum;
      }
    }
    if (halves.isEmpty()) {
      int half = rows[rows.length / 2];
      halves.add(new OnsetRuns(columns, weights, rows[0], half));
      halves.add(new OnsetRuns(columns, weights, half, rows[0] + rows.length));
    }
    return halves.get(0).sum(term, growth) + halves.get(1).sum(term, growth);
  }

  private void findPoints() {
    if (!points.isEmpty()) {
      return;
    }
    Optional<SigmaPoints> few =
        rows.length > FEW ? Optional.of(new SigmaPoints(columns, weights, rows)) : Optional.empty();
    double[][] values = few.map(SigmaPoints::points).orElseGet(() -> Vectors.select(columns, rows));
    pointWeights = few.map(SigmaPoints::weights).orElseGet(() -> Vectors.select(weights, rows));
    IntStream.range(0, pointWeights.length)
        .forEach(k -> points.add(Arrays.stream(values).mapToDouble(column -> column[k]).toArray()));
  }
}
