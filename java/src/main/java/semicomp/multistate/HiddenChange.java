package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * What a hidden confounder adds to a model's curves (docs/methods.md, section 13). It is the
 * difference of two passes through the same steps, so that shortcuts err little.
 */
public final class HiddenChange {
  /** The tolerance of the confounder's values where only errors depend on them. */
  private static final double ROUGH = 1e-3;

  /**
   * An average ends a level beyond the one that it judges, and errs a tenth of that one's error.
   */
  private static final double SLACK = 10;

  /** The runs of steps that serve errors. */
  static final int RUNS = 16;

  /** Up to so many rows times steps, nothing is merged. */
  private static final double PLAIN = 3000;

  final FittedModel model;
  final Horizons horizons;
  private final Estimands estimands;
  private final HiddenConfounder confounder;

  /** The hazards on the reset clock. */
  private final int[] resetting;

  /** The passes with and without the confounder. */
  record Passes(HiddenPass with, HiddenPass without, Map<Integer, Steps> durations) {
    double[] change(Rows rows, int row, HiddenPass.Perturbation perturbation) {
      double[] predictors = Arrays.stream(rows.predictors()).mapToDouble(own -> own[row]).toArray();
      double[] change = with.values(predictors, perturbation);
      Vectors.addScaled(change, -1, without.values(predictors, perturbation));
      return change;
    }
  }

  /** For a model without a frailty, in which no hazard has the time of onset as a term. */
  public HiddenChange(
      FittedModel model, Estimands estimands, Horizons horizons, HiddenConfounder confounder) {
    this.model = model;
    this.estimands = estimands;
    this.horizons = horizons;
    this.confounder = confounder;
    resetting =
        IntStream.range(0, model.hazards().size())
            .filter(h -> model.process(h).followsOnset())
            .toArray();
  }

  /** The number of values. */
  int size() {
    return estimands.regimes().size() * horizons.size();
  }

  /**
   * A hazard on the reset clock is learnt from onsets at any time, so steps then run to the end.
   */
  Steps steps(int level) {
    double[] end = resetting.length > 0 ? new double[] {Double.MAX_VALUE / 2} : new double[0];
    return Steps.of(
        model,
        level,
        new Horizons(Vectors.join(horizons.times(), end), horizons.area(), horizons.from()));
  }

  /** The times since onset are about as fine as the steps. */
  Passes passes(Population.Start start, Steps steps, double tolerance) {
    Map<Integer, Steps> durations = new TreeMap<>();
    for (int h : resetting) {
      Steps all =
          Steps.until(model, start.level(), own -> own == h, horizons.last() - horizons.from());
      durations.put(
          h,
          all.count() <= steps.count()
              ? all
              : all.merged(1 + steps.count() / 2, Double.POSITIVE_INFINITY));
    }
    Function<HiddenConfounder, HiddenPass> pass =
        own ->
            new HiddenPass(
                model,
                estimands,
                horizons,
                own,
                start.state(),
                steps,
                durations,
                Math.min(ROUGH, tolerance / 10));
    return new Passes(pass.apply(confounder), pass.apply(confounder.absent()), durations);
  }

  private double[] sum(Population.Start start, Rows rows, Steps steps, double tolerance) {
    Passes passes = passes(start, steps, tolerance);
    double[] sum = new double[size()];
    for (int i = 0; i < rows.size(); i++) {
      Vectors.addScaled(
          sum, rows.weights()[i], passes.change(rows, i, HiddenPass.Perturbation.NONE));
    }
    return sum;
  }

  /**
   * The change in the mean of the subjects' curves.
   *
   * @param tolerance the error allowed in a risk; 0 for none, and infinite where only differences
   *     between replicates matter
   */
  public double[] average(Population population, double[] weights, double tolerance) {
    return over(population.parts(weights), tolerance);
  }

  /** The change in the curves of one subject after another. */
  public double[] each(Population population, double tolerance) {
    return Vectors.join(
        Arrays.stream(population.rowOf())
            .mapToObj(row -> over(List.of(population.alone(row)), tolerance))
            .toArray(double[][]::new));
  }

  /** The change for a model without covariates, through all its steps. */
  public double[] plain(double tolerance) {
    Rows one = new Rows(new double[model.hazards().size()][1], new double[] {1});
    return sum(new Population.Start(0, 0), one, steps(0), tolerance);
  }

  private double[] over(List<Population.Part> parts, double tolerance) {
    double[] values = new double[size()];
    for (Population.Part part : parts) {
      Steps steps = steps(part.start().level());
      Rows rows = model.rows(part.covariates(), part.weights());
      BiFunction<Rows, Steps, double[]> plain =
          (few, runs) -> sum(part.start(), few, runs, tolerance);
      if (Double.isInfinite(tolerance)) {
        Vectors.addScaled(
            values,
            1,
            plain.apply(
                FewRows.of(model, part).inCells(1).rows(),
                steps.merged(RUNS, Double.POSITIVE_INFINITY)));
      } else {
        boolean whole = tolerance == 0 || (double) rows.size() * steps.count() <= PLAIN;
        Vectors.addScaled(
            values,
            part.share(),
            whole
                ? plain.apply(rows, steps)
                : new Average(rows, steps, plain, horizons, Accuracy.of(SLACK * tolerance, false))
                    .within());
      }
    }
    return values;
  }
}
