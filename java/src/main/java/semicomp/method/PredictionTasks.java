package semicomp.method;

import java.util.function.Function;
import java.util.function.IntFunction;
import semicomp.cohort.ByTransition;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;
import semicomp.prediction.Outcomes;

/**
 * What R asks of regressions. Values run over times, then rows. If the request holds draws of the
 * parameters, they are means over those.
 */
public final class PredictionTasks {
  public static final Task<HasPredictions<?>> STATES = task("state", PredictionTasks::states);
  public static final Task<HasPredictions<?>> AFTER_ILLNESS =
      task("after_illness", PredictionTasks::afterIllness);
  public static final Task<HasPredictions<?>> EXITS = task("exits", PredictionTasks::exits);

  /** The draws whose values are held at once. */
  private static final int AT_ONCE = 16;

  private final Inputs inputs;
  private final Workers workers;
  private final int draws;
  private final IntFunction<Forecast> forecast;

  private record Layout(int perRow) {}

  private <P> PredictionTasks(HasPredictions<P> method, Inputs inputs, Workers workers) {
    this.inputs = inputs;
    this.workers = workers;
    int count = inputs.settings().newRows();
    int perRow = Math.max(1, inputs.options(Layout.class).perRow());
    NewRows rows =
        new NewRows(
            count,
            new ByTransition<>(
                inputs.newColumns("new_illness"),
                inputs.newColumns("new_death"),
                inputs.columns("new_death_after", count * perRow)),
            perRow,
            Inputs.TRANSITIONS.map(inputs::newLevels));
    double[][] saved =
        inputs.columns(
            inputs.has("draws") ? "draws" : "parameters", inputs.doubles("parameters").length);
    draws = saved.length;
    forecast = k -> method.forecast(method.unpack(saved[k]), rows);
  }

  private static Task<HasPredictions<?>> task(String name, Function<PredictionTasks, Result> work) {
    return new Task<>(
        name,
        (method, inputs, workers) -> work.apply(new PredictionTasks(method, inputs, workers)));
  }

  private double[] mean(Function<Forecast, double[]> quantity) {
    double[] mean = quantity.apply(forecast.apply(0));
    for (int done = 1; done < draws; done += AT_ONCE) {
      int first = done;
      for (double[] values :
          workers.map(
              Math.min(AT_ONCE, draws - done), k -> quantity.apply(forecast.apply(first + k)))) {
        Vectors.addScaled(mean, 1, values);
      }
    }
    Vectors.scale(mean, 1. / draws);
    return mean;
  }

  private Result states() {
    double[] times = inputs.doubles("at");
    double from = inputs.settings().from();
    Forecast.Grid grid = new Forecast.Grid(inputs.doubles("ends"), inputs.doubles("onsets"));
    return new Result()
        .with("healthy", mean(model -> model.healthy(from, times)))
        .with("ill", mean(model -> model.ill(grid, from, times)));
  }

  private Result afterIllness() {
    return new Result()
        .with(
            "alive",
            mean(model -> model.afterIllness(inputs.doubles("onsets"), inputs.doubles("at"))));
  }

  /** The model at each subject's own exits from the healthy and ill states. */
  private Result exits() {
    Outcomes outcomes = inputs.outcomes();
    return new Result()
        .with("healthy", mean(model -> model.stayedHealthy(outcomes)))
        .with("ill", mean(model -> model.survivedIllness(outcomes)))
        .with("frailty", mean(model -> model.frailties(outcomes)));
  }
}
