package semicomp.prediction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs of cells over each of which a subject's predictor is a polynomial in the time of illness. A
 * piece has a row at each node.
 *
 * @param starts each subject's first piece, and then the number of pieces
 * @param from each piece's first cell
 * @param to the cell after its last
 * @param nodes shares of the way from a piece's first onset to its last
 */
public record OnsetPieces(int[] starts, int[] from, int[] to, double[] nodes, double[] onsets)
    implements OnsetLayout {
  @Override
  public int firstRow(int subject) {
    return starts[subject] * nodes.length;
  }

  @Override
  public OnsetShifts shifts(int[] subjects, double[] predictors) {
    return new OnsetShifts(
        new double[1],
        new double[][] {onsets},
        Arrays.stream(subjects).mapToObj(i -> own(i, predictors)).toList());
  }

  private List<OnsetShift> own(int subject, double[] predictors) {
    double first = predictors[firstRow(subject)];
    return IntStream.range(starts[subject], starts[subject + 1])
        .<OnsetShift>mapToObj(
            piece -> {
              double[] values = new double[nodes.length];
              Arrays.setAll(values, k -> predictors[piece * nodes.length + k] - first);
              return new PolynomialShift(onsets, from[piece], to[piece], nodes, values);
            })
        .toList();
  }
}
