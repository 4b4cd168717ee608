package semicomp.interventional;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * Counterfactual risks and baselines from fitted parameters.
 *
 * <p>The plain average costs rows times jumps. When both are many, it is replaced by three cheap
 * ones: all rows through lumped jumps, plus what lumping misses, which is measured on a few groups
 * of rows. The error left is the product of the lumping error and the relative error of grouping,
 * and both are refined until that product is under {@link #TARGET}.
 */
final class InterventionalCurves {
  /** A fifth of the promised 1e-6, since the product is an estimate. */
  private static final double TARGET = 2e-7;

  /** Rows times jumps under which the plain average is quick. */
  private static final double QUICK = 1e6;

  private final double[] times;
  private final int[][][] ranks;

  /** Finds where each baseline jumps. */
  InterventionalCurves(ProcessHistories histories) {
    times = histories.cohort().times();
    ranks = new int[2][histories.count()][];
    for (int z = 0; z < 2; z++) {
      for (int k = 0; k < histories.count(); k++) {
        ranks[z][k] = histories.eventRanks(z, k);
      }
    }
  }

  /** The cumulative baseline hazards at the given times, by arm and then process. */
  double[] baselines(InterventionalParameters parameters, double[] at) {
    CoxSystem.Parameters[] arms = parameters.byArm();
    int count = ranks[0].length;
    double[][] values = new double[2 * count][];
    Arrays.setAll(
        values,
        d ->
            arms[d / count].hazards()[d % count].baseline(
                Vectors.select(times, ranks[d / count][d % count]), at));
    return Vectors.join(values);
  }

  /** The curves of one row of covariates after another. */
  double[] each(
      InterventionalParameters parameters, double[][] covariates, int rows, Horizons horizons) {
    CoxSystem.Parameters[] arms = parameters.byArm();
    JumpSequence steps = JumpSequence.of(arms, ranks, times, horizons);
    CounterfactualWorlds worlds = new CounterfactualWorlds(arms, horizons, 1);
    double[][] predictors = predictors(arms, covariates, rows);
    double[][] curves = new double[rows][];
    Arrays.setAll(
        curves,
        i ->
            worlds.run(
                new PredictorRows(Vectors.select(predictors, new int[] {i}), new double[] {1}),
                steps));
    return Vectors.join(curves);
  }

  /** The curves averaged over the sample. */
  double[] average(
      InterventionalParameters parameters,
      DistinctRows sample,
      double[] weights,
      Horizons horizons) {
    return average(parameters, sample, weights, horizons, QUICK);
  }

  double[] average(
      InterventionalParameters parameters,
      DistinctRows sample,
      double[] weights,
      Horizons horizons,
      double quick) {
    CoxSystem.Parameters[] arms = parameters.byArm();
    double[] totals = sample.totals(weights);
    int[] present = IntStream.range(0, totals.length).filter(i -> totals[i] > 0).toArray();
    double[] shares = Vectors.select(totals, present);
    Vectors.scale(shares, 1 / Vectors.sum(shares));
    PredictorRows rows =
        new PredictorRows(
            predictors(arms, Vectors.select(sample.columns(), present), present.length), shares);
    JumpSequence steps = JumpSequence.of(arms, ranks, times, horizons);
    CounterfactualWorlds worlds = new CounterfactualWorlds(arms, horizons, rows.size());
    double plainCost = (double) rows.size() * steps.size;
    for (int groups = 64;
        4L * groups < rows.size() && plainCost * worlds.nodeCount() > quick;
        groups *= 4) {
      PredictorRows.Grouped grouped = rows.grouped(groups);
      double[] exact = worlds.run(grouped.rows(), steps);
      JumpSequence lumped = steps.lumped(4);
      double affordable = Math.max(lumped.size, 8. * groups * steps.size / rows.size());
      for (int runs = 8; lumped.size <= Math.min(affordable, steps.size / 2.); runs *= 2) {
        double[] missed = exact.clone();
        Vectors.addScaled(missed, -1, worlds.run(grouped.rows(), lumped));
        // What is missed grows like the cube of a hazard ratio at most, hence the factor.
        if (largest(missed, horizons) * Math.min(1, 4 * grouped.spread()) < TARGET) {
          double[] values = worlds.run(rows, lumped);
          Arrays.setAll(values, at -> Math.max(0, values[at] + missed[at]));
          return horizons.area()
              ? values
              : Arrays.stream(values).map(v -> Math.min(1, v)).toArray();
        }
        lumped = steps.lumped(runs);
      }
    }
    return worlds.run(rows, steps);
  }

  /** The largest error in a risk, or in an area per unit of time. */
  private static double largest(double[] errors, Horizons horizons) {
    double largest = 0;
    for (int at = 0; at < errors.length; at++) {
      double time = horizons.times()[at % horizons.size()];
      largest = Math.max(largest, Math.abs(errors[at]) / (horizons.area() && time > 0 ? time : 1));
    }
    return largest;
  }

  private static double[][] predictors(
      CoxSystem.Parameters[] arms, double[][] covariates, int rows) {
    return Arrays.stream(arms)
        .flatMap(arm -> Arrays.stream(arm.hazards()))
        .map(hazard -> hazard.predictor(covariates, rows))
        .toArray(double[][]::new);
  }
}
