package semicomp.method;

import java.util.function.Function;
import java.util.function.IntFunction;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;
import semicomp.prediction.Outcomes;

/**
 * What R asks of regressions. If the request names replicates, each has a column of values. If it
 * holds draws of the parameters instead, the values are means over those.
 */
public final class PredictionTasks {
  public static final Task<HasPredictions<?>> STATES = atTimes("state", Quantity::states);
  public static final Task<HasPredictions<?>> AFTER_ILLNESS =
      atTimes("after_illness", Quantity::afterIllness);

  /** The model at each subject's own exits from health and from illness, and then their frailty. */
  public static final Task<HasPredictions<?>> EXITS =
      new Task<>(
          "exits",
          (method, inputs, workers) -> {
            Outcomes seen = inputs.outcomes();
            NewRows rows = inputs.newRows();
            return run(
                method,
                inputs,
                workers,
                forecasts -> {
                  Forecast model = forecasts.apply(rows);
                  return Vectors.join(
                      model.stayedHealthy(seen),
                      model.survivedIllness(seen),
                      model.frailties(seen));
                });
          });

  private PredictionTasks() {}

  private static Task<HasPredictions<?>> atTimes(String name, Function<Inputs, Quantity> quantity) {
    return new Task<>(
        name,
        (method, inputs, workers) -> {
          Quantity asked = quantity.apply(inputs);
          return run(
              method, inputs, workers, model -> asked.values().apply(model, inputs.doubles("at")));
        });
  }

  private static <P> Result run(
      HasPredictions<P> method,
      Inputs inputs,
      Workers workers,
      Function<Function<NewRows, Forecast>, double[]> quantity) {
    Evaluator<P> evaluator =
        (parameters, weights) -> quantity.apply(rows -> method.forecast(parameters, weights, rows));
    if (inputs.has("replicates") || !inputs.has("draws")) {
      return FitTasks.evaluate(method, evaluator, inputs, workers);
    }
    double[][] draws = inputs.columns("draws", inputs.doubles("parameters").length);
    IntFunction<double[]> values = k -> evaluator.at(method.unpack(draws[k]), inputs.weights());
    double[] mean = values.apply(0);
    Vectors.addScaled(
        mean, 1, workers.sum(draws.length - 1, mean.length, k -> values.apply(k + 1)));
    Vectors.scale(mean, 1. / draws.length);
    return Result.values(mean);
  }
}
