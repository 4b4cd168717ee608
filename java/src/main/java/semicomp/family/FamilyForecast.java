package semicomp.family;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;
import semicomp.prediction.Outcomes;

/** Predictions as the likelihoods of subjects to whom the predicted thing happened. */
final class FamilyForecast implements Forecast {
  /** A prediction spans a whole life, where a likelihood spans the gap between two visits. */
  static final int FINER = 2;

  private final Layout layout;
  private final int resolution;
  private final NewRows rows;
  private final double lead;
  private final double[] point;
  private final ByTransition<double[]> predictors;
  private final PathSums sums;
  private final OnsetTerms terms;

  /** The terms serve only to predict from a subject's own visits. */
  FamilyForecast(Layout layout, OnsetTerms terms, double lead, FamilyPoint fitted, NewRows rows) {
    this.layout = layout;
    this.rows = rows;
    this.lead = lead;
    this.terms = terms.scaled(layout.axes().deathAfter().scaling());
    point = fitted.values();
    resolution = fitted.resolution();
    predictors =
        ByTransition.of(
            t ->
                rows.withAbolished(
                    t,
                    layout.predictor(point, t, rows.columns().get(t), rows.rows(t)),
                    layout.family().accelerated()));
    sums = new PathSums(layout, this.terms, resolution, false);
    sums.moveTo(point);
  }

  private PathMaker maker() {
    return new PathMaker(layout, FINER * resolution);
  }

  private double[] logs(Paths paths, int i) {
    Cancellation.check();
    return Arrays.copyOf(
        sums.forward(
            paths, predictors.illness()[i], predictors.death()[i], predictors.deathAfter()[i]),
        paths.subjects());
  }

  private double[] chances(IntFunction<double[]> logs) {
    return IntStream.range(0, rows.count())
        .mapToObj(logs)
        .flatMapToDouble(Arrays::stream)
        .map(log -> Math.exp(Math.min(0, log)))
        .toArray();
  }

  @Override
  public double[] healthy(double from, double[] times) {
    PathMaker maker = maker();
    Arrays.stream(times).forEach(time -> maker.subject(from).healthy(time, false));
    Paths paths = maker.build(OnsetTerms.NONE);
    return chances(i -> logs(paths, i));
  }

  @Override
  public double[] ill(Grid grid, double from, double[] times) {
    if (rows.onsets() > 0) {
      return illOnGrid(grid, from, times);
    }
    PathMaker maker = maker();
    Arrays.stream(times).forEach(time -> maker.subject(from).illBetween(from, time, time, false));
    Paths paths = maker.build(OnsetTerms.NONE);
    return chances(i -> logs(paths, i));
  }

  /** By the midpoint rule, since a term in the time of illness need not be smooth. */
  private double[] illOnGrid(Grid grid, double from, double[] times) {
    double[] values = new double[rows.count() * times.length];
    for (int t = 0; t < times.length; t++) {
      int cells = Ties.countThrough(grid.ends(), times[t]);
      PathMaker maker = maker().subject(from);
      for (int j = 0; j < cells; j++) {
        maker.illAt(
            grid.onsets()[j],
            times[t],
            false,
            grid.ends()[j] - (j == 0 ? from : grid.ends()[j - 1]));
      }
      Paths paths = maker.build(OnsetTerms.NONE);
      for (int i = 0; i < rows.count(); i++) {
        Cancellation.check();
        PathValues own = sums.predictors(paths);
        Arrays.fill(own.illness(), predictors.illness()[i]);
        Arrays.fill(own.death(), predictors.death()[i]);
        double[] shifts = rows.shifts(predictors.deathAfter(), i);
        for (int j = 0; j < cells; j++) {
          own.deathAfter()[j] = predictors.deathAfter()[i] + shifts[j];
        }
        values[i * times.length + t] = Math.exp(sums.forward(paths)[0]);
      }
    }
    return values;
  }

  @Override
  public double[] afterIllness(double[] onsets, double[] times) {
    return chances(i -> logsAfter(i, onsets[i], times));
  }

  private double[] logsAfter(int i, double onset, double[] times) {
    // The density of illness at zero itself is nil or infinite.
    double start = Math.max(onset, 1e-9 * layout.axes().illness().unit());
    PathMaker maker = maker();
    maker.subject(0).illAt(start, start, false, 1);
    Arrays.stream(times)
        .forEach(time -> maker.subject(0).illAt(start, Math.max(start, time), false, 1));
    double[] logs = logs(maker.build(OnsetTerms.NONE), i);
    return Arrays.stream(logs, 1, logs.length).map(log -> log - logs[0]).toArray();
  }

  @Override
  public double[] stayedHealthy(Outcomes outcomes) {
    return chances(
        i ->
            logs(
                maker()
                    .subject(outcomes.entry()[i])
                    .healthy(outcomes.onset()[i], false)
                    .build(OnsetTerms.NONE),
                i));
  }

  @Override
  public double[] survivedIllness(Outcomes outcomes) {
    double[] onsets = outcomes.withLead(lead).onset();
    return chances(
        i ->
            outcomes.ill()[i]
                ? logsAfter(i, onsets[i], new double[] {outcomes.end()[i]})
                : new double[1]);
  }

  @Override
  public double[] frailties(Outcomes seen) {
    Outcomes outcomes = seen.withLead(lead);
    double[] after = new double[rows.count()];
    Vectors.combine(
        terms.without(layout.axes().deathAfter().scaling().apply(rows.columns().deathAfter())),
        layout.slopes(point, Transition.DEATH_AFTER),
        after);
    double[] means = new double[rows.count()];
    for (int i = 0; i < means.length; i++) {
      Cancellation.check();
      PathMaker maker = new PathMaker(layout, resolution);
      maker.add(outcomes, i);
      Paths paths = maker.build(terms);
      sums.forward(paths, predictors.illness()[i], predictors.death()[i], after[i]);
      means[i] = sums.frailty(paths, 0);
    }
    return means;
  }
}
