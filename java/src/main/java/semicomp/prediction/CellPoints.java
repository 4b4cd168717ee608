package semicomp.prediction;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import semicomp.cohort.Transition;
import semicomp.numeric.SigmaPoints;
import semicomp.numeric.Vectors;

/**
 * Made-up rows that stand for cells of rows in a standard error (docs/methods.md, section 15). They
 * are the sigma points of a cell's curves, with the model columns that go with those by regression.
 */
public final class CellPoints {
  /** A row's curves follow from three predictors. */
  private static final int AXES = 3;

  /** So many of its values are enough to find the axes. */
  private static final int VALUES = 12;

  private final Representatives few;
  private final List<SigmaPoints> points;
  private final ExposedRows rows;

  /**
   * From each row's curves and weight.
   *
   * @param spread if not, a cell's only point is the row that represents it
   */
  public CellPoints(
      ExposedRows all, Representatives few, double[][] curves, double[] weights, boolean spread) {
    this.few = few;
    List<int[]> sources =
        spread ? few.cells() : IntStream.of(few.rows()).mapToObj(i -> new int[] {i}).toList();
    double[][] values = new double[spread ? Math.min(VALUES, curves[0].length) : 0][];
    for (int a = 0; a < values.length; a++) {
      int at = (a + 1) * curves[0].length / values.length - 1;
      values[a] =
          Arrays.stream(curves).mapToDouble(own -> Double.isNaN(own[at]) ? 0 : own[at]).toArray();
    }
    points = sources.stream().map(cell -> new SigmaPoints(values, weights, cell, AXES)).toList();
    // A point has the levels, and the change with the time of illness, of its cell's own row.
    int[] own =
        IntStream.range(0, points.size())
            .flatMap(c -> Arrays.stream(points.get(c).weights()).mapToInt(w -> few.rows()[c]))
            .toArray();
    NewRows both =
        all.both()
            .select(
                IntStream.concat(IntStream.of(own), IntStream.of(own).map(i -> i + all.size()))
                    .toArray());
    for (Transition t : Transition.values()) {
      for (int a = 0; a < both.columns().get(t).length; a++) {
        double[] column = all.both().columns().get(t)[a];
        for (int z = 0; z < 2; z++) {
          double[] half = Arrays.copyOfRange(column, z * all.size(), (z + 1) * all.size());
          double[] found = SigmaPoints.atPoints(points, half);
          System.arraycopy(found, 0, both.columns().get(t)[a], z * own.length, own.length);
        }
      }
    }
    rows = new ExposedRows(both, all.worlds(), all.outcome(), all.cause());
  }

  /** By point, the curves of one world after another. */
  public double[][] curves(Function<NewRows, Forecast> model, TimeRule rule) {
    return rows.curves(IntStream.range(0, rows.size()).toArray(), model, rule);
  }

  /** The points' weights, which share their cell's total under any weights of the rows. */
  public double[] weights(double[] rowWeights) {
    double[] totals = few.totals(rowWeights);
    double[][] parts = new double[totals.length][];
    for (int c = 0; c < parts.length; c++) {
      parts[c] = points.get(c).weights().clone();
      Vectors.scale(parts[c], totals[c] / Vectors.sum(parts[c]));
    }
    return Vectors.join(parts);
  }
}
