package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.numeric.Cells;
import semicomp.numeric.SigmaPoints;
import semicomp.numeric.Vectors;

/**
 * The rows that stand for a part of the population, with their shares in the whole.
 *
 * @param cells empty if the rows are the part's own
 */
record FewRows(Population.Part part, Rows rows, double[][] covariates, List<SigmaPoints> cells) {
  /** The part's own rows. */
  static FewRows of(FittedModel model, Population.Part part) {
    double[] weights = part.weights().clone();
    Vectors.scale(weights, part.share());
    return new FewRows(part, model.rows(part.covariates(), weights), part.covariates(), List.of());
  }

  /** The sigma points of so many cells of them, if those are fewer. */
  FewRows inCells(int count) {
    List<SigmaPoints> found =
        new Cells(rows.predictors(), rows.weights())
            .split(count)
            .sigmaPoints(rows.predictors(), rows.weights());
    Rows few = Rows.of(found);
    if (few.size() >= rows.size()) {
      return this;
    }
    double[][] columns =
        Arrays.stream(covariates).map(x -> SigmaPoints.atPoints(found, x)).toArray(double[][]::new);
    return new FewRows(part, few, columns, found);
  }

  /** Writes the values of the part's distinct rows, from those of the rows that stand for them. */
  void spread(double[] own, double[] values) {
    if (cells.isEmpty()) {
      IntStream.range(0, own.length).forEach(k -> values[part.rows()[k]] = own[k]);
    } else {
      SigmaPoints.atRows(cells, own, part.rows(), values);
    }
  }
}
