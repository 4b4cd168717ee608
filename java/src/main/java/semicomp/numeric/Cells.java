package semicomp.numeric;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * A partition of weighted rows into cells of similar ones, over which a smooth function is averaged
 * by a few {@link SigmaPoints} each. The cell that is most spread out is the next to be halved.
 */
public final class Cells {
  private final double[][] columns;
  private final double[] weights;
  private final PriorityQueue<Cell> cells =
      new PriorityQueue<>(Comparator.comparingDouble(cell -> -cell.squares));

  /** Some rows, the column in which they differ most, its mean, and their sum of squares. */
  private record Cell(int[] members, int widest, double mean, double squares) {}

  /** One cell for all rows, whose weights must be positive. */
  public Cells(double[][] columns, double[] weights) {
    this.columns = columns;
    this.weights = weights;
    cells.add(cell(IntStream.range(0, weights.length).toArray()));
  }

  private Cell cell(int[] members) {
    Cell widest = new Cell(members, 0, 0, 0);
    double total = 0;
    for (int a = 0; a < columns.length; a++) {
      double origin = columns[a][members[0]];
      double weight = 0;
      double sum = 0;
      double squares = 0;
      for (int i : members) {
        double deviation = columns[a][i] - origin;
        weight += weights[i];
        sum += weights[i] * deviation;
        squares += weights[i] * deviation * deviation;
      }
      squares = Math.max(0, squares - sum * sum / weight);
      total += squares;
      widest =
          squares > widest.squares ? new Cell(members, a, origin + sum / weight, squares) : widest;
    }
    return new Cell(members, widest.widest, widest.mean, total);
  }

  /** Halves cells until there are so many, or each holds equal rows. */
  public Cells split(int count) {
    while (cells.size() < count && cells.element().squares > 0) {
      Cancellation.check();
      Cell cell = cells.remove();
      double[] column = columns[cell.widest];
      int[] lower = new int[cell.members.length];
      int[] upper = new int[lower.length];
      int below = 0;
      for (int k = 0; k < lower.length; k++) {
        lower[below] = cell.members[k];
        upper[k - below] = cell.members[k];
        below += column[cell.members[k]] < cell.mean ? 1 : 0;
      }
      if (below == 0 || below == lower.length) {
        cells.add(new Cell(cell.members, 0, 0, 0));
      } else {
        cells.add(cell(Arrays.copyOf(lower, below)));
        cells.add(cell(Arrays.copyOf(upper, lower.length - below)));
      }
    }
    return this;
  }

  /** The rows of each cell, in the order of the cells' first rows. */
  public List<int[]> members() {
    return cells.stream()
        .map(Cell::members)
        .sorted(Comparator.comparingInt(rows -> rows[0]))
        .toList();
  }

  /** Each cell's points, under values and weights that may differ from those it was found by. */
  public List<SigmaPoints> sigmaPoints(double[][] values, double[] otherWeights) {
    return members().stream().map(rows -> new SigmaPoints(values, otherWeights, rows)).toList();
  }
}
