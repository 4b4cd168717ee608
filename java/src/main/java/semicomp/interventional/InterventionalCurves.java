package semicomp.interventional;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import semicomp.cohort.JumpTimes;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;
import semicomp.proportional.ProportionalHazard;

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

  /**
   * The spread within the groups that condensed rows stand for, at {@link #USUAL} subjects. The
   * error goes as its power 3/2 at worst, so in larger samples it can shrink with the standard
   * errors.
   */
  private static final double SPREAD = 0.08;

  private static final double USUAL = 3000;

  /** That spread is not pursued past so many groups, or past one for so many subjects. */
  private static final int GROUPS = 160;

  private static final int SUBJECTS_PER_GROUP = 10;

  /** What lumping may add to the error of condensed rows, at {@link #USUAL} subjects. */
  private static final double ROUGH_TARGET = 5e-5;

  private final ProcessHistories histories;

  /** By arm and model. */
  private final JumpTimes[][] jumpTimes = new JumpTimes[2][];

  private final boolean condensed;

  /** Finds where each baseline jumps. */
  InterventionalCurves(ProcessHistories histories) {
    this(histories, false);
  }

  /** If condensed, averages over a frailty err by under a twentieth of a standard error. */
  InterventionalCurves(ProcessHistories histories, boolean condensed) {
    this.histories = histories;
    this.condensed = condensed;
    for (int z = 0; z < 2; z++) {
      int[] members = histories.members(z);
      jumpTimes[z] =
          IntStream.range(0, histories.models())
              .mapToObj(k -> histories.jumpTimes(k, members))
              .toArray(JumpTimes[]::new);
    }
  }

  /** The cumulative baseline hazards at the given times, by arm, then model, then level. */
  double[] baselines(InterventionalParameters parameters, double[] row, double[] at) {
    CoxSystem.Parameters[] arms = parameters.byArm();
    int count = histories.models();
    double[][] values = new double[2 * count][];
    Arrays.setAll(
        values,
        d ->
            arms[d / count]
                .hazards()[d % count]
                .measuredFrom(row)
                .baselines(jumpTimes[d / count][d % count], at));
    return Vectors.join(values);
  }

  /** Both arms' hazards in one level of the baselines, and their jumps in order. */
  private record Level(CoxSystem.Parameters[] arms, double[][][] times, JumpSequence steps) {}

  private Level level(InterventionalParameters parameters, int level, Horizons horizons) {
    CoxSystem.Parameters[] arms = parameters.byArm();
    double[][][] times = new double[2][histories.models()][];
    for (int z = 0; z < 2; z++) {
      ProportionalHazard[] hazards = arms[z].hazards().clone();
      for (int k = 0; k < hazards.length; k++) {
        hazards[k] = hazards[k].inLevel(jumpTimes[z][k], level);
        times[z][k] = jumpTimes[z][k].times(level);
      }
      arms[z] = new CoxSystem.Parameters(hazards, arms[z].variance());
    }
    return new Level(arms, times, JumpSequence.of(arms, times, histories.count(), horizons));
  }

  /** The curves of one row of covariates after another, each in its own level. */
  double[] each(
      InterventionalParameters parameters, double[][] covariates, int[] levels, Horizons horizons) {
    double[][] predictors = predictors(parameters.byArm(), covariates, levels.length);
    Map<Integer, Level> known = new HashMap<>();
    double[][] curves = new double[levels.length][];
    for (int i = 0; i < curves.length; i++) {
      Level level = known.computeIfAbsent(levels[i], own -> level(parameters, own, horizons));
      PredictorRows row =
          new PredictorRows(Vectors.select(predictors, new int[] {i}), new double[] {1});
      curves[i] = average(level, covariates.length, row, horizons, Double.POSITIVE_INFINITY);
    }
    return Vectors.join(curves);
  }

  /** The distinct pairs of covariates and level, the level last. */
  DistinctRows sample(double[][] covariates) {
    double[][] columns = Arrays.copyOf(covariates, covariates.length + 1);
    columns[covariates.length] = Arrays.stream(histories.levels().of()).asDoubleStream().toArray();
    return DistinctRows.of(columns, histories.cohort().size());
  }

  /** The curves averaged over those of the {@link #sample} who entered healthy. */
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
    double[] entrants = new double[weights.length];
    Arrays.setAll(entrants, i -> histories.cohort().illAtEntry(i) ? 0 : weights[i]);
    double[] totals = sample.totals(entrants);
    int width = sample.columns().length - 1;
    double[][] covariates = Arrays.copyOf(sample.columns(), width);
    IntStream.Builder[] members = new IntStream.Builder[histories.levels().count()];
    Arrays.setAll(members, level -> IntStream.builder());
    IntStream.range(0, totals.length)
        .filter(i -> totals[i] > 0)
        .forEach(i -> members[(int) sample.columns()[width][i]].add(i));
    int estimands = histories.count() - (histories.after().isPresent() ? 1 : 0);
    double[] average = new double[4 * estimands * horizons.size()];
    double whole = Vectors.sum(totals);
    for (int level = 0; level < members.length; level++) {
      int[] present = members[level].build().toArray();
      double[] shares = Vectors.select(totals, present);
      double part = Vectors.sum(shares);
      if (part > 0) {
        Vectors.scale(shares, 1 / part);
        PredictorRows rows =
            new PredictorRows(
                predictors(parameters.byArm(), Vectors.select(covariates, present), present.length),
                shares);
        Vectors.addScaled(
            average,
            part / whole,
            average(level(parameters, level, horizons), width, rows, horizons, quick));
      }
    }
    return average;
  }

  /** The curves where death after illness has a model of its own. */
  private double[] split(
      Level level, int covariates, PredictorRows rows, Horizons horizons, double run) {
    HealthyWorlds healthy = new HealthyWorlds(level.arms(), covariates, rows, level.steps(), run);
    double[][] curves = new double[healthy.dead.length][];
    int after = histories.count();
    for (int z = 0; z < 2; z++) {
      IllWorlds ill =
          new IllWorlds(
              healthy,
              level.steps(),
              z,
              level.arms()[z].hazards()[after],
              level.times()[z][after],
              histories.after().orElseThrow(),
              horizons);
      for (int w = 0; w < curves.length; w++) {
        curves[w] = HealthyWorlds.deathArm(w) == z ? ill.curve(w) : curves[w];
      }
    }
    return Vectors.join(curves);
  }

  private double[] average(
      Level level, int covariates, PredictorRows rows, Horizons horizons, double quick) {
    CoxSystem.Parameters[] arms = level.arms();
    JumpSequence steps = level.steps();
    if (histories.after().isPresent()) {
      return split(
          level,
          covariates,
          rows,
          horizons,
          (double) rows.size() * steps.size > quick ? HealthyWorlds.RUN : 0);
    }
    double[] deviations = {Math.sqrt(arms[0].variance()), Math.sqrt(arms[1].variance())};
    if (!condensed || Vectors.maxAbs(deviations) == 0 || Double.isInfinite(quick)) {
      return shortcut(arms, rows, steps, horizons, quick, TARGET);
    }
    // The frailty's values become rows too, since it moves the predictors much as covariates do.
    double shrink = Math.min(1, USUAL / histories.cohort().size());
    double spread = SPREAD * Math.cbrt(shrink);
    int most = Math.max(GROUPS, histories.cohort().size() / SUBJECTS_PER_GROUP);
    PredictorRows few =
        rows.condensed(most, spread / 4).withFrailty(deviations).condensed(most, spread);
    CoxSystem.Parameters[] given =
        Arrays.stream(arms)
            .map(arm -> new CoxSystem.Parameters(arm.hazards(), 0))
            .toArray(CoxSystem.Parameters[]::new);
    return shortcut(given, few, steps, horizons, quick, ROUGH_TARGET * Math.sqrt(shrink));
  }

  private static double[] shortcut(
      CoxSystem.Parameters[] arms,
      PredictorRows rows,
      JumpSequence steps,
      Horizons horizons,
      double quick,
      double target) {
    CounterfactualWorlds worlds = new CounterfactualWorlds(arms, horizons, rows.size());
    double plainCost = (double) rows.size() * steps.size;
    for (int groups = 64;
        4L * groups < rows.size() && plainCost * worlds.nodeCount() > quick;
        groups *= 4) {
      PredictorRows.Grouped grouped = rows.grouped(groups);
      double[] exact = worlds.run(grouped.rows(), steps);
      JumpSequence lumped = steps.lumped(4);
      // Past this, four times the groups and a quarter of the steps are the cheaper way.
      double affordable = Math.max(lumped.size, 16. / 3 * groups * steps.size / rows.size());
      for (int runs = 8; lumped.size <= Math.min(affordable, steps.size / 2.); runs *= 2) {
        double[] missed = exact.clone();
        Vectors.addScaled(missed, -1, worlds.run(grouped.rows(), lumped));
        // What is missed grows like the cube of a hazard ratio at most, hence the factor.
        if (largest(missed, horizons) * Math.min(1, 4 * grouped.spread()) < target) {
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
