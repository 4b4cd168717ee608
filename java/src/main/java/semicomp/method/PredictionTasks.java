package semicomp.method;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.numeric.Vectors;
import semicomp.prediction.IllnessDeath;
import semicomp.prediction.IllnessDeath.Subject;
import semicomp.prediction.Outcomes;

/** What R asks of regressions. Values run over times, then rows. */
public final class PredictionTasks {
  public static final Task<HasPredictions<?>> STATES = task("state", PredictionTasks::states);
  public static final Task<HasPredictions<?>> AFTER_ILLNESS =
      task("after_illness", PredictionTasks::afterIllness);
  public static final Task<HasPredictions<?>> EXITS = task("exits", PredictionTasks::exits);

  private final Inputs inputs;
  private final IllnessDeath model;
  private final int rows;
  private final double[] illness;
  private final double[] death;

  /** For each row, one predictor, or one for each time at which illness may strike. */
  private final double[] after;

  private final int perRow;
  private final ByTransition<int[]> levels;

  private record Layout(int perRow) {}

  private <P> PredictionTasks(HasPredictions<P> method, Inputs inputs) {
    this.inputs = inputs;
    model = method.predictor(inputs.fitted(method));
    levels = Inputs.TRANSITIONS.map(inputs::newLevels);
    rows = inputs.settings().newRows();
    perRow = Math.max(1, inputs.options(Layout.class).perRow());
    illness = model.hazards().illness().predictor(inputs.newColumns("new_illness"), rows);
    death = model.hazards().death().predictor(inputs.newColumns("new_death"), rows);
    after =
        model
            .hazards()
            .deathAfter()
            .predictor(inputs.columns("new_death_after", rows * perRow), rows * perRow);
  }

  private static Task<HasPredictions<?>> task(String name, Function<PredictionTasks, Result> work) {
    return new Task<>(
        name, (method, inputs, workers) -> work.apply(new PredictionTasks(method, inputs)));
  }

  private IllnessDeath model(int i) {
    return model.inLevels(levels.map(own -> own[i]));
  }

  private Subject subject(int i) {
    return new Subject(illness[i], death[i], after[i * perRow]);
  }

  private Result states() {
    double[] times = inputs.doubles("at");
    IllnessDeath.Grid grid =
        new IllnessDeath.Grid(inputs.doubles("ends"), inputs.doubles("onsets"));
    double[][] ill = new double[rows][];
    Arrays.setAll(
        ill,
        i ->
            model(i)
                .ill(
                    subject(i),
                    Arrays.copyOfRange(after, i * perRow, (i + 1) * perRow),
                    grid,
                    inputs.settings().from(),
                    times));
    return new Result()
        .with(
            "healthy",
            each(
                rows * times.length,
                at ->
                    model(at / times.length)
                        .healthy(
                            subject(at / times.length),
                            inputs.settings().from(),
                            times[at % times.length])))
        .with("ill", Vectors.join(ill));
  }

  private Result afterIllness() {
    double[] times = inputs.doubles("at");
    double[] onsets = inputs.doubles("onsets");
    return new Result()
        .with(
            "alive",
            each(
                rows * times.length,
                at ->
                    model(at / times.length)
                        .afterIllness(
                            subject(at / times.length),
                            onsets[at / times.length],
                            times[at % times.length])));
  }

  /** The model at each subject's own exits from the healthy and ill states. */
  private Result exits() {
    Outcomes outcomes = inputs.outcomes();
    return new Result()
        .with("healthy", each(rows, i -> model(i).stayedHealthy(subject(i), outcomes, i)))
        .with("ill", each(rows, i -> model(i).survivedIllness(subject(i), outcomes, i)))
        .with("frailty", each(rows, i -> model(i).frailty(subject(i), outcomes, i)));
  }

  private static double[] each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }
}
