package semicomp.family;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import semicomp.inference.Clusters;
import semicomp.inference.Workers;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Horizons;
import semicomp.multistate.Worlds;
import semicomp.numeric.Cells;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.SigmaPoints;
import semicomp.numeric.Vectors;

/**
 * The counterfactual risks averaged over the sample. The fit's own are found on fine cells of the
 * predictors, and how they change with parameters or weights on as few coarse ones as will do.
 */
public final class FamilyCurves {
  private static final int FINE = 512;
  private static final int COARSE = 8;

  /** The most that a cell has. Rows that need no more than the cells would stand for themselves. */
  private static final int POINTS = 6;

  /** With the coarse cells' values this close to the fine ones', errors are right to about 1%. */
  private static final double CLOSE = 1e-3;

  private final FamilyData data;
  private final WorldRisks rough;
  private final List<int[]> fine;
  private final Cells coarse;
  private final double[] weights;

  /** Each fine cell's own values. */
  private final List<double[]> cells;

  private final double[] values;
  private final double[] coarseValues;

  FamilyCurves(
      FamilyData data,
      Layout layout,
      FamilyPoint fitted,
      double[] weights,
      Horizons horizons,
      Worlds worlds,
      Accuracy accuracy,
      Workers workers) {
    this.data = data;
    this.weights = weights;
    int finer = layout.family().hasRates() ? 1 : FamilyForecast.FINER;
    WorldRisks risks =
        new WorldRisks(layout, data.onsetTerms(), horizons, worlds, finer * fitted.resolution());
    rough = new WorldRisks(layout, data.onsetTerms(), horizons, worlds, 1);
    double[][] predictors = predictors(fitted);
    boolean exact = accuracy.tolerance() == 0;
    int distinct = DistinctRows.of(predictors, weights.length).count();
    // The partition stays fixed while parameters and weights change, so the average is smooth in
    // both.
    double[] equal = Vectors.filled(weights.length, 1);
    Cells partition =
        new Cells(predictors, equal).split(exact || distinct <= POINTS * FINE ? distinct : FINE);
    fine = partition.members();
    List<SigmaPoints> points = partition.sigmaPoints(predictors, weights);
    int share = 32;
    cells =
        workers
            .map(
                (points.size() + share - 1) / share,
                k -> {
                  UnaryOperator<double[]> function = risks.at(fitted);
                  return points.stream()
                      .skip((long) k * share)
                      .limit(share)
                      .map(cell -> cell.mean(function, risks.size()))
                      .toList();
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    values = new double[risks.size()];
    double total = Vectors.sum(weights);
    for (int c = 0; c < cells.size(); c++) {
      Vectors.addScaled(values, Vectors.sum(points.get(c).weights()) / total, cells.get(c));
    }
    coarse = new Cells(predictors, equal);
    double[] few;
    int count = COARSE;
    do {
      count = exact || distinct <= POINTS * count ? distinct : count;
      coarse.split(count);
      few = onCells(fitted, weights);
      count *= 2;
    } while (count <= Math.min(FINE, distinct) && !close(few));
    coarseValues = few;
  }

  private double[][] predictors(FamilyPoint parameters) {
    return rough.asControls(parameters.values(), data.columns(), weights.length);
  }

  private boolean close(double[] others) {
    double floor = 0.01 * Vectors.maxAbs(values);
    return IntStream.range(0, values.length)
        .noneMatch(k -> Math.abs(others[k] - values[k]) > CLOSE * (values[k] + floor));
  }

  /** The fit's own values. */
  public double[] values() {
    return values.clone();
  }

  /** The values under other parameters and weights. */
  public double[] at(FamilyPoint parameters, double[] otherWeights) {
    double[] moved = onCells(parameters, otherWeights);
    Arrays.setAll(moved, k -> values[k] + (moved[k] - coarseValues[k]));
    return moved;
  }

  private double[] onCells(FamilyPoint parameters, double[] own) {
    return mean(
        coarse.sigmaPoints(predictors(parameters), own), rough.at(parameters), rough.size());
  }

  /** The mean over some cells of a function with so many values. */
  static double[] mean(List<SigmaPoints> cells, UnaryOperator<double[]> function, int size) {
    double[] mean = new double[size];
    double total = cells.stream().mapToDouble(cell -> Vectors.sum(cell.weights())).sum();
    for (SigmaPoints cell : cells) {
      Vectors.addScaled(mean, Vectors.sum(cell.weights()) / total, cell.mean(function, size));
    }
    return mean;
  }

  /**
   * Vectors whose outer products add up to the covariance that comes from sampling the covariates.
   */
  public List<double[]> spreadFactors(Clusters clusters) {
    return clusters.spreadFactors(fine, cells, weights);
  }
}
