package semicomp.method;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;

/**
 * Something that R asks a regression to predict. Its values run over times, then rows, then parts.
 *
 * @param cuts for some times, all those at which the values cut a baseline hazard
 */
record Quantity(BiFunction<Forecast, double[], double[]> values, UnaryOperator<double[]> cuts) {
  /** The chances of being healthy, ill and dead. */
  static Quantity states(Inputs inputs) {
    double from = inputs.settings().from();
    Forecast.Grid grid = new Forecast.Grid(inputs.doubles("ends"), inputs.doubles("onsets"));
    return new Quantity(
        (model, times) -> {
          double[] healthy = model.healthy(from, times);
          double[] ill = model.ill(grid, from, times);
          double[] dead = new double[ill.length];
          Arrays.setAll(dead, k -> Math.max(0, 1 - healthy[k] - ill[k]));
          return Vectors.join(healthy, ill, dead);
        },
        times -> Vectors.join(times, new double[] {from}));
  }

  /** The chance of being alive, given each row's time of illness. */
  static Quantity afterIllness(Inputs inputs) {
    double[] onsets = inputs.doubles("onsets");
    boolean reset = inputs.clock() == Clock.RESET;
    return new Quantity(
        (model, times) -> model.afterIllness(onsets, times),
        times ->
            Arrays.stream(onsets)
                .filter(Double::isFinite)
                .flatMap(
                    onset ->
                        DoubleStream.concat(
                            DoubleStream.of(onset, onset * (1 - 3 * Ties.TOLERANCE)),
                            Arrays.stream(times)
                                .map(time -> reset ? Ties.justAfter(time) - onset : time)))
                .toArray());
  }
}
