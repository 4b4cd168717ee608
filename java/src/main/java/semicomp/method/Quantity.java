package semicomp.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.multistate.IllnessDeathStates;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;

/**
 * Something that R asks a regression to predict. Its values run over times, then rows, then parts.
 * With causes of death, the last parts are theirs.
 *
 * @param values from what the model says of any rows, and the times
 * @param cuts for some times, all those at which the values cut a baseline hazard
 */
record Quantity(
    BiFunction<Function<NewRows, Forecast>, double[], double[]> values,
    UnaryOperator<double[]> cuts) {
  /** The parts for some rows that are known in their state at one time. */
  private interface Parts {
    List<double[]> of(Forecast model, int[] rows, double from, double[] times);
  }

  /** Rows are predicted together if they share that time. */
  private static Quantity fromEach(
      Inputs inputs, double[] froms, Parts parts, UnaryOperator<double[]> cuts) {
    NewRows all = inputs.newRows();
    Map<Double, List<Integer>> together =
        IntStream.range(0, all.count()).boxed().collect(Collectors.groupingBy(i -> froms[i]));
    return new Quantity(
        (model, times) -> {
          List<double[]> values = new ArrayList<>();
          together.forEach(
              (from, members) -> {
                int[] rows = members.stream().mapToInt(i -> i).toArray();
                List<double[]> own =
                    parts.of(
                        model.apply(together.size() == 1 ? all : all.select(rows)),
                        rows,
                        from,
                        times);
                for (int p = 0; p < own.size(); p++) {
                  if (p == values.size()) {
                    values.add(new double[all.count() * times.length]);
                  }
                  for (int k = 0; k < rows.length; k++) {
                    System.arraycopy(
                        own.get(p),
                        k * times.length,
                        values.get(p),
                        rows[k] * times.length,
                        times.length);
                  }
                }
              });
          return Vectors.join(values.toArray(new double[0][]));
        },
        times -> cuts.apply(Vectors.join(times, Arrays.stream(froms).distinct().toArray())));
  }

  private static double[] froms(Inputs inputs, double otherwise) {
    return inputs.has("new_from")
        ? inputs.doubles("new_from")
        : Vectors.filled(inputs.settings().newRows(), otherwise);
  }

  /** The chances of being healthy, ill and dead, for those who were healthy. */
  static Quantity states(Inputs inputs) {
    double earliest = inputs.settings().from();
    Forecast.Grid whole = new Forecast.Grid(inputs.doubles("ends"), inputs.doubles("onsets"));
    Parts parts =
        (model, rows, from, times) -> {
          Forecast.Grid grid = from > earliest ? whole.after(from) : whole;
          double[] healthy = model.healthy(from, times);
          double[] ill = model.ill(grid, from, times);
          double[] dead = new double[ill.length];
          Arrays.setAll(dead, k -> Math.max(0, 1 - healthy[k] - ill[k]));
          List<double[]> values = new ArrayList<>(List.of(healthy, ill, dead));
          if (model instanceof Forecast.ByCause apart) {
            double[][] causes = new double[apart.causes().count()][];
            Arrays.setAll(
                causes, k -> apart.dead(IllnessDeathStates.Outcome.DEATH, k, grid, from, times));
            values.addAll(addingUp(causes, dead));
          }
          return values;
        };
    return fromEach(inputs, froms(inputs, earliest), parts, times -> times);
  }

  /** Removes the quadrature's error from the sum of some parts. */
  private static List<double[]> addingUp(double[][] parts, double[] whole) {
    double[] sum = new double[whole.length];
    Vectors.combine(parts, Vectors.filled(parts.length, 1), sum);
    for (double[] part : parts) {
      Arrays.setAll(part, k -> Vectors.ratio(part[k] * whole[k], sum[k]));
    }
    return List.of(parts);
  }

  /** The chance of being alive, given each row's time of illness and that they lived since. */
  static Quantity afterIllness(Inputs inputs) {
    double[] onsets = inputs.doubles("onsets");
    boolean reset = inputs.clock() == Clock.RESET;
    Parts parts =
        (model, rows, from, times) -> {
          List<double[]> values = sinceIllness(model, Vectors.select(onsets, rows), times);
          if (from < 0) {
            return values;
          }
          List<double[]> known =
              sinceIllness(model, Vectors.select(onsets, rows), new double[] {from});
          for (int p = 0; p < values.size(); p++) {
            for (int k = 0; k < values.get(p).length; k++) {
              int i = k / times.length;
              double value = times[k % times.length] < from ? known.get(p)[i] : values.get(p)[k];
              values.get(p)[k] = (value - (p == 0 ? 0 : known.get(p)[i])) / known.get(0)[i];
            }
          }
          return values;
        };
    return fromEach(
        inputs,
        froms(inputs, -1),
        parts,
        times ->
            Arrays.stream(onsets)
                .filter(Double::isFinite)
                .distinct()
                .flatMap(
                    onset ->
                        DoubleStream.concat(
                            DoubleStream.of(onset, onset * (1 - 3 * Ties.TOLERANCE)),
                            Arrays.stream(times)
                                .map(time -> reset ? Ties.justAfter(time) - onset : time)))
                .toArray());
  }

  private static List<double[]> sinceIllness(Forecast model, double[] onsets, double[] times) {
    List<double[]> values = new ArrayList<>(List.of(model.afterIllness(onsets, times)));
    if (model instanceof Forecast.ByCause apart) {
      values.addAll(List.of(apart.deadAfterIllness(onsets, times)));
    }
    return values;
  }
}
