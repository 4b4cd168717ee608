package semicomp.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Regime;
import semicomp.multistate.Worlds;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;

/**
 * Rows under two exposures, which take the place of arms: in a mixed world each transition has the
 * covariates of its own exposure (docs/methods.md, section 15).
 *
 * @param both all rows under the first exposure, and then under the second
 */
public record ExposedRows(NewRows both, Worlds worlds, IllnessDeathStates.Outcome outcome) {
  /** The exposure of each transition, or {@link Regime#NEVER}. */
  private static ByTransition<Integer> exposures(int illness, int death, int deathAfter) {
    return new ByTransition<>(illness, death, deathAfter);
  }

  public int size() {
    return both.count() / 2;
  }

  /** For each row, a number that it shares with those in the same levels of all baselines. */
  public int[] levels() {
    return DistinctRows.of(halves(codes()), size()).of();
  }

  private Stream<double[]> codes() {
    return both.levels().list().stream().map(own -> Arrays.stream(own).asDoubleStream().toArray());
  }

  private double[][] halves(Stream<double[]> columns) {
    return columns
        .flatMap(
            x -> Stream.of(Arrays.copyOf(x, size()), Arrays.copyOfRange(x, size(), 2 * size())))
        .toArray(double[][]::new);
  }

  /** For each row, the first that equals it. */
  public int[] firstAlike() {
    Stream<double[]> all =
        Stream.of(
                both.columns().list().stream().flatMap(Arrays::stream),
                codes(),
                Stream.of(Arrays.stream(both.groups()).asDoubleStream().toArray()))
            .flatMap(part -> part);
    int[] kinds = DistinctRows.of(halves(all), size()).of();
    int[] first = new int[kinds.length];
    for (int i = kinds.length - 1; i >= 0; i--) {
      first[kinds[i]] = i;
    }
    return Arrays.stream(kinds).map(kind -> first[kind]).toArray();
  }

  /** Some rows in one mixture of exposures after another. */
  private NewRows mixed(int[] rows, List<ByTransition<Integer>> mixtures) {
    return both.mixed(
        ByTransition.of(
            t ->
                mixtures.stream()
                    .flatMapToInt(
                        own -> Arrays.stream(rows).map(i -> i + Math.max(0, own.get(t)) * size()))
                    .toArray()),
        ByTransition.of(
            t ->
                IntStream.range(0, mixtures.size() * rows.length)
                    .filter(k -> mixtures.get(k / rows.length).get(t) == Regime.NEVER)
                    .toArray()));
  }

  /**
   * By row, the curves of one world after another. The chance of ever falling ill is that of being
   * ill if nobody died of it.
   */
  public double[][] curves(int[] rows, Function<NewRows, Forecast> model, TimeRule rule) {
    double[] parts = outcome.byState();
    boolean apart = parts[2] != parts[3];
    List<ByTransition<Integer>> mixtures =
        new ArrayList<>(worlds.map(own -> exposures(own.illness(), own.death(), own.deathAfter())));
    if (apart) {
      mixtures.addAll(worlds.map(own -> exposures(own.illness(), own.death(), Regime.NEVER)));
    }
    Forecast forecast = model.apply(mixed(rows, mixtures));
    double[] healthy = forecast.healthy(rule.horizons.from(), rule.nodes);
    double[] ill = forecast.ill(rule.grid, rule.horizons.from(), rule.nodes);
    int nodes = rule.nodes.length;
    double[][] curves = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      double[][] byWorld = new double[worlds.size()][nodes];
      for (int w = 0; w < byWorld.length; w++) {
        for (int m = 0; m < nodes; m++) {
          int at = (w * rows.length + i) * nodes + m;
          double dead = Math.max(0, 1 - healthy[at] - ill[at]);
          double after = apart ? Math.max(0, ill[at + ill.length / 2] - ill[at]) : 0;
          byWorld[w][m] =
              parts[0] * healthy[at]
                  + parts[1] * ill[at]
                  + parts[2] * (dead - after)
                  + parts[3] * after;
        }
        byWorld[w] = rule.curve(byWorld[w]);
      }
      curves[i] = Vectors.join(byWorld);
    }
    return curves;
  }

  /** By row and exposure, the hazards within some cells of time. There must be no frailty. */
  public List<List<ByTransition<double[]>>> hazards(
      int[] rows, Function<NewRows, Forecast> model, ByTransition<double[]> edges, Clock clock) {
    int count = 2 * rows.length;
    Forecast forecast =
        model.apply(
            mixed(
                rows,
                List.of(
                    exposures(0, Regime.NEVER, 0),
                    exposures(1, Regime.NEVER, 1),
                    exposures(Regime.NEVER, 0, 0),
                    exposures(Regime.NEVER, 1, 1))));
    ByTransition<double[][]> byCell =
        ByTransition.of(
            t -> {
              double[] own = edges.get(t);
              double[][] staying = new double[own.length - 1][];
              Arrays.setAll(
                  staying,
                  j ->
                      t != Transition.DEATH_AFTER
                          ? forecast.healthy(own[j], new double[] {own[j + 1]})
                          : stayingIll(forecast, 2 * count, own[j], own[j + 1], clock));
              return staying;
            });
    Function<Integer, ByTransition<double[]>> ofRow =
        k ->
            ByTransition.of(
                t ->
                    Arrays.stream(byCell.get(t))
                        .mapToDouble(staying -> staying[k + (t == Transition.DEATH ? count : 0)])
                        .map(chance -> chance < 1 ? -Math.log(chance) : 0)
                        .toArray());
    return IntStream.range(0, rows.length)
        .mapToObj(i -> List.of(ofRow.apply(i), ofRow.apply(rows.length + i)))
        .toList();
  }

  /** The chance of surviving a cell on the clock of death after illness. */
  private static double[] stayingIll(
      Forecast forecast, int rows, double from, double to, Clock clock) {
    boolean reset = clock == Clock.RESET && from > 0;
    double[] onsets = Vectors.filled(rows, reset ? 0 : from * (1 + 10 * Ties.TOLERANCE));
    double[] staying = forecast.afterIllness(onsets, new double[] {to});
    double[] before =
        reset ? forecast.afterIllness(onsets, new double[] {from}) : Vectors.filled(rows, 1);
    Arrays.setAll(staying, i -> Vectors.ratio(staying[i], before[i]));
    return staying;
  }
}
