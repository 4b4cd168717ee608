package semicomp.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import semicomp.numeric.Cells;
import semicomp.numeric.Vectors;

/**
 * A few rows that stand for all. Within each level of the baselines, rows with like curves make a
 * cell, for which the row nearest its mean stands.
 */
public final class Representatives {
  private final List<int[]> cells = new ArrayList<>();
  private final int[] rows;

  /**
   * About so many, from each row's curves, level and weight.
   *
   * @param merges whether rows may share a cell at all
   */
  public Representatives(
      double[][] curves, int[] levels, double[] weights, int count, boolean merges) {
    double total = Vectors.sum(weights);
    for (List<Integer> level :
        IntStream.range(0, curves.length)
            .filter(i -> weights[i] > 0)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> merges ? levels[i] : i, TreeMap::new, Collectors.toList()))
            .values()) {
      int[] members = level.stream().mapToInt(i -> i).toArray();
      double[] own = Vectors.select(weights, members);
      double[][] columns = new double[curves[0].length][];
      Arrays.setAll(columns, a -> Arrays.stream(members).mapToDouble(i -> curves[i][a]).toArray());
      int share = count < curves.length ? 2 + (int) (count * Vectors.sum(own) / total) : count;
      for (int[] cell : new Cells(columns, own).split(share).members()) {
        cells.add(Arrays.stream(cell).map(k -> members[k]).toArray());
      }
    }
    rows = cells.stream().mapToInt(cell -> central(cell, curves, weights)).toArray();
  }

  private static int central(int[] cell, double[][] curves, double[] weights) {
    double[] mean = new double[curves[0].length];
    double total = Vectors.sum(Vectors.select(weights, cell));
    Arrays.stream(cell).forEach(i -> Vectors.addScaled(mean, weights[i] / total, curves[i]));
    return Arrays.stream(cell)
        .boxed()
        .min(
            Comparator.comparingDouble(
                i -> Vectors.dot(curves[i], curves[i]) - 2 * Vectors.dot(curves[i], mean)))
        .orElseThrow();
  }

  /** The members of each cell. */
  public List<int[]> cells() {
    return cells;
  }

  /** The row that stands for each. */
  public int[] rows() {
    return rows;
  }

  /** Each cell's weight. */
  public double[] totals(double[] weights) {
    return cells.stream().mapToDouble(cell -> Vectors.sum(Vectors.select(weights, cell))).toArray();
  }
}
