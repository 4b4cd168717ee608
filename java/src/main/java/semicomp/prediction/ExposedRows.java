package semicomp.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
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
 * @param cause that of the deaths which count, or {@link Causes#ANY}
 */
public record ExposedRows(
    NewRows both, Worlds worlds, IllnessDeathStates.Outcome outcome, int cause) {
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
    double[] parts = outcome.byState(Causes.ONE);
    boolean apart = parts[2] != parts[3] && cause == Causes.ANY;
    List<ByTransition<Integer>> mixtures =
        new ArrayList<>(worlds.map(own -> exposures(own.illness(), own.death(), own.deathAfter())));
    if (apart) {
      mixtures.addAll(worlds.map(own -> exposures(own.illness(), own.death(), Regime.NEVER)));
    }
    Forecast forecast = model.apply(mixed(rows, mixtures));
    double from = rule.horizons.from();
    double[] risks =
        cause == Causes.ANY
            ? fromStates(
                forecast.healthy(from, rule.nodes),
                forecast.ill(rule.grid, from, rule.nodes),
                parts,
                apart)
            : ((Forecast.ByCause) forecast).dead(outcome, cause, rule.grid, from, rule.nodes);
    int nodes = rule.nodes.length;
    double[][] curves = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      double[][] byWorld = new double[worlds.size()][];
      for (int w = 0; w < byWorld.length; w++) {
        int at = (w * rows.length + i) * nodes;
        byWorld[w] = rule.curve(Arrays.copyOfRange(risks, at, at + nodes));
      }
      curves[i] = Vectors.join(byWorld);
    }
    return curves;
  }

  /** If the two kinds of death count apart, the second halves are without death after illness. */
  private static double[] fromStates(
      double[] healthy, double[] ill, double[] parts, boolean apart) {
    double[] risks = new double[apart ? ill.length / 2 : ill.length];
    for (int k = 0; k < risks.length; k++) {
      double dead = Math.max(0, 1 - healthy[k] - ill[k]);
      double after = apart ? Math.max(0, ill[k + risks.length] - ill[k]) : 0;
      risks[k] =
          parts[0] * healthy[k] + parts[1] * ill[k] + parts[2] * (dead - after) + parts[3] * after;
    }
    return risks;
  }

  /**
   * By row, the hazards within some cells of time, by exposure and process. If a cause is asked
   * for, it comes before all others. There must be no frailty.
   */
  public List<List<double[]>> hazards(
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
    List<List<double[]>> hazards = new ArrayList<>();
    Arrays.stream(rows).forEach(row -> hazards.add(new ArrayList<>()));
    for (int exposure = 0; exposure < 2; exposure++) {
      for (Transition t : Transition.values()) {
        double[] own = edges.get(t);
        double[][] shares =
            new double[cause == Causes.ANY || t == Transition.ILLNESS ? 0 : own.length - 1][];
        Arrays.setAll(
            shares, j -> ((Forecast.ByCause) forecast).shares(t, cause, own[j], own[j + 1]));
        for (int i = 0; i < rows.length; i++) {
          int k = i + exposure * rows.length + (t == Transition.DEATH ? count : 0);
          double[] all =
              Arrays.stream(byCell.get(t))
                  .mapToDouble(staying -> staying[k] < 1 ? -Math.log(staying[k]) : 0)
                  .toArray();
          hazards.get(i).addAll(shares.length == 0 ? List.of(all) : split(all, shares, k));
        }
      }
    }
    return hazards;
  }

  /** A row's hazards by cell as those of the cause and of the rest. An infinite one is cut. */
  private static List<double[]> split(double[] all, double[][] shares, int row) {
    double[] own = new double[all.length];
    double[] rest = new double[all.length];
    Arrays.setAll(own, j -> Math.min(all[j], 30) * shares[j][row]);
    Arrays.setAll(rest, j -> Math.min(all[j], 30) * Math.max(0, 1 - shares[j][row]));
    return List.of(own, rest);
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
