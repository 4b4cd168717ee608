package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import semicomp.numeric.SigmaPoints;
import semicomp.numeric.Vectors;

/**
 * Covariate rows as the passes see them.
 *
 * @param predictors by hazard, each row's log ratio
 * @param weights each row's share in the average
 */
public record Rows(double[][] predictors, double[] weights) {
  /** So many rows are carried together, which keeps their masses in the processor's cache. */
  public static final int BATCH = 256;

  /** The sigma points of some cells. */
  static Rows of(List<SigmaPoints> cells) {
    return join(cells.stream().map(cell -> new Rows(cell.points(), cell.weights())).toList());
  }

  /** Some rows end to end. */
  static Rows join(List<Rows> parts) {
    double[][] predictors = new double[parts.get(0).predictors.length][];
    Arrays.setAll(
        predictors,
        h -> Vectors.join(parts.stream().map(part -> part.predictors[h]).toArray(double[][]::new)));
    return new Rows(
        predictors, Vectors.join(parts.stream().map(Rows::weights).toArray(double[][]::new)));
  }

  public int size() {
    return weights.length;
  }

  /** At most so many rows, from a given one. */
  Rows slice(int from, int most) {
    int to = Math.min(size(), from + most);
    return new Rows(
        Arrays.stream(predictors)
            .map(own -> Arrays.copyOfRange(own, from, to))
            .toArray(double[][]::new),
        Arrays.copyOfRange(weights, from, to));
  }
}
