package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * Each subject's influence on a {@link HiddenChange} (docs/methods.md, section 13). Its slopes are
 * taken by differences, with each hazard raised in one period after another.
 */
public final class HiddenInfluence {
  /** So many periods of each hazard give most standard errors to 2%. One row gets twice as many. */
  private static final int PERIODS = 8;

  private final HiddenChange change;
  private final List<Estimator> estimators;
  private final Optional<Consumer<double[]>> correction;
  private final BiConsumer<double[], double[]> departure;
  private final int distinct;

  /** By value. They hold the coefficients' slopes, and take the jumps' when they are used. */
  private final Slopes[] slopes;

  private final Map<HiddenPass.Perturbation, double[]> byPeriod = new LinkedHashMap<>();
  private final List<Sample> samples = new ArrayList<>();

  /** Some rows, and the change in each. */
  private record Sample(FewRows few, double[][] changes) {}

  private HiddenInfluence(
      HiddenChange change,
      List<Estimator> estimators,
      Optional<Consumer<double[]>> correction,
      BiConsumer<double[], double[]> departure,
      int distinct,
      List<Population.Part> parts) {
    this.change = change;
    this.estimators = estimators;
    this.correction = correction;
    this.departure = departure;
    this.distinct = distinct;
    slopes = new Slopes[change.size()];
    Arrays.setAll(slopes, k -> new Slopes(change.model));
    parts.forEach(part -> differentiate(FewRows.of(change.model, part).inCells(1)));
  }

  /** On the change in the cohort's own average, with any correction for the fitting of weights. */
  public static HiddenInfluence onAverage(
      HiddenChange change,
      List<Estimator> estimators,
      Optional<Consumer<double[]>> correction,
      Population cohort,
      double[] weights) {
    return new HiddenInfluence(
        change,
        estimators,
        correction,
        cohort.departure(weights),
        cohort.distinctCount(),
        cohort.parts(weights));
  }

  /** On the change for one of some new subjects. */
  public static HiddenInfluence onSubject(
      HiddenChange change, List<Estimator> estimators, Population others, int subject) {
    return new HiddenInfluence(
        change,
        estimators,
        Optional.empty(),
        (values, influence) -> {},
        others.distinctCount(),
        List.of(others.alone(others.rowOf()[subject])));
  }

  private void differentiate(FewRows few) {
    Rows rows = few.rows();
    int finer = rows.size() == 1 ? 2 : 1;
    Population.Start start = few.part().start();
    Steps steps =
        change.steps(start.level()).merged(finer * HiddenChange.RUNS, Double.POSITIVE_INFINITY);
    HiddenChange.Passes passes = change.passes(start, steps, Double.POSITIVE_INFINITY);
    List<HiddenPass.Perturbation> perturbations = new ArrayList<>();
    for (int h = 0; h < estimators.size(); h++) {
      if (passes.with().needs(h)) {
        addPerturbations(
            h, passes.durations().getOrDefault(h, steps), finer * PERIODS, perturbations);
      }
    }
    double[][] changes = new double[rows.size()][];
    for (int i = 0; i < changes.length; i++) {
      // The first pass only finds the jumps from which all the others start.
      passes.change(rows, i, HiddenPass.Perturbation.NONE);
      changes[i] = passes.change(rows, i, HiddenPass.Perturbation.NONE);
      for (HiddenPass.Perturbation perturbation : perturbations) {
        double[] slope = passes.change(rows, i, perturbation);
        Vectors.addScaled(slope, -1, changes[i]);
        Vectors.scale(slope, rows.weights()[i] / HiddenPass.Perturbation.SIZE);
        add(perturbation, slope, few.covariates(), i);
      }
    }
    samples.add(new Sample(few, changes));
  }

  /** Periods end at every horizon. Then, if the states add terms, comes each transition whole. */
  private void addPerturbations(
      int hazard, Steps steps, int periods, List<HiddenPass.Perturbation> perturbations) {
    StateModel.CountingProcess process = change.model.process(hazard);
    int[] own =
        IntStream.range(0, steps.start(steps.count()))
            .filter(e -> steps.hazard(e) == hazard)
            .toArray();
    int most = process.link() == StateModel.Link.ODDS ? 1 : 1 + own.length / periods;
    for (int from = 0, to = 0, t = 0; from < own.length; from = to) {
      while (steps.start(steps.end(t)) <= own[from]) {
        t++;
      }
      while (to < Math.min(own.length, from + most) && own[to] < steps.start(steps.end(t))) {
        to++;
      }
      perturbations.add(
          new HiddenPass.Perturbation(hazard, -1, steps.first(own[from]), steps.last(own[to - 1])));
    }
    boolean terms = process.transitions().get(0).terms().length > 0;
    for (int k = 0; terms && k < process.transitions().size(); k++) {
      perturbations.add(new HiddenPass.Perturbation(hazard, k, 0, Integer.MAX_VALUE));
    }
  }

  private void add(
      HiddenPass.Perturbation perturbation, double[] slope, double[][] covariates, int row) {
    if (perturbation.transition() < 0) {
      Vectors.addScaled(
          byPeriod.computeIfAbsent(perturbation, key -> new double[slope.length]), 1, slope);
    }
    for (int k = 0; k < slope.length; k++) {
      if (perturbation.transition() < 0) {
        slopes[k].addToCovariates(perturbation.hazard(), new double[] {slope[k]}, covariates, row);
      } else {
        slopes[k].addToTerms(perturbation.hazard(), perturbation.transition(), 0, slope[k]);
      }
    }
  }

  /** Adds the influence on the change in one regime's curve at one horizon. */
  public void addTo(int regime, int horizon, double[] influence) {
    int value = regime * change.horizons.size() + horizon;
    byPeriod.forEach(
        (period, slope) ->
            slopes[value].addToRun(period.hazard(), period.first(), period.last(), slope[value]));
    double[] own = new double[influence.length];
    slopes[value].addInfluence(estimators, own);
    slopes[value] = new Slopes(change.model); // Which frees its arrays.
    correction.ifPresent(fitting -> fitting.accept(own));
    double[] byRow = new double[distinct];
    for (Sample sample : samples) {
      sample.few.spread(
          Arrays.stream(sample.changes).mapToDouble(row -> row[value]).toArray(), byRow);
    }
    departure.accept(byRow, own);
    Vectors.addScaled(influence, 1, own);
  }
}
