package semicomp.family;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import semicomp.inference.Clusters;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * The counterfactual risks averaged over the sample. The fit's own are found on fine cells of the
 * predictors, and how they change with parameters or weights on as few coarse ones as will do.
 */
public final class FamilyCurves {
  private static final int FINE = 512;
  private static final int COARSE = 8;

  /** With the coarse cells' values this close to the fine ones', errors are right to about 1%. */
  private static final double CLOSE = 1e-3;

  private final FamilyData data;
  private final WorldRisks rough;
  private final PredictorCells fine;
  private final PredictorCells coarse;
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
      Workers workers) {
    this.data = data;
    this.weights = weights;
    int finer = layout.family().hasRates() ? 1 : FamilyForecast.FINER;
    WorldRisks risks =
        new WorldRisks(layout, data.onsetTerms(), horizons, finer * fitted.resolution());
    rough = new WorldRisks(layout, data.onsetTerms(), horizons, 1);
    PathValues predictors = risks.asControls(fitted.values(), data.columns(), weights.length);
    fine = PredictorCells.of(predictors, FINE);
    List<PredictorCells.Summary> summaries = fine.summaries(predictors, weights);
    int share = 32;
    cells =
        workers
            .map(
                (summaries.size() + share - 1) / share,
                k -> {
                  UnaryOperator<double[]> function = risks.at(fitted);
                  return summaries
                      .subList(k * share, Math.min(summaries.size(), (k + 1) * share))
                      .stream()
                      .map(summary -> summary.mean(function, risks.size()))
                      .toList();
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    values = new double[risks.size()];
    double total = Vectors.sum(weights);
    for (int c = 0; c < cells.size(); c++) {
      Vectors.addScaled(values, summaries.get(c).weight() / total, cells.get(c));
    }
    coarse = coarseCells(predictors, fitted);
    coarseValues = onCells(coarse, fitted, weights);
  }

  /** The fewest cells that give the fit's own values closely; strong covariates need more. */
  private PredictorCells coarseCells(PathValues predictors, FamilyPoint fitted) {
    int count = COARSE;
    PredictorCells few = PredictorCells.of(predictors, count);
    for (; !few.alike() && count < FINE && !close(onCells(few, fitted, weights)); count *= 2) {
      few = PredictorCells.of(predictors, 2 * count);
    }
    return few;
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
    double[] moved = onCells(coarse, parameters, otherWeights);
    Arrays.setAll(moved, k -> values[k] + (moved[k] - coarseValues[k]));
    return moved;
  }

  private double[] onCells(PredictorCells few, FamilyPoint parameters, double[] own) {
    UnaryOperator<double[]> function = rough.at(parameters);
    double[] mean = new double[rough.size()];
    double total = Vectors.sum(own);
    for (PredictorCells.Summary summary :
        few.summaries(rough.asControls(parameters.values(), data.columns(), own.length), own)) {
      Vectors.addScaled(mean, summary.weight() / total, summary.mean(function, mean.length));
    }
    return mean;
  }

  /**
   * Vectors whose outer products add up to the covariance that comes from sampling the covariates.
   */
  public List<double[]> spreadFactors(Clusters clusters) {
    double total = Vectors.sum(weights);
    boolean alone = clusters.count() == weights.length;
    double[] squares = new double[fine.count()];
    double[][] factors = new double[alone ? fine.count() : clusters.count()][values.length];
    for (int i = 0; i < weights.length; i++) {
      squares[fine.of()[i]] += weights[i] * weights[i];
      if (!alone) {
        addDeviation(factors[clusters.of()[i]], weights[i] / total, fine.of()[i]);
      }
    }
    for (int c = 0; c < factors.length && alone; c++) {
      addDeviation(factors[c], Math.sqrt(squares[c]) / total, c);
    }
    return List.of(factors);
  }

  private void addDeviation(double[] factor, double weight, int cell) {
    for (int k = 0; k < factor.length; k++) {
      factor[k] += weight * (cells.get(cell)[k] - values[k]);
    }
  }
}
