package semicomp.family;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.inference.Clusters;
import semicomp.inference.RescaledClock;
import semicomp.numeric.Convergence;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/** Checks of a family's assumptions. */
public record FamilyChecks(FamilyData data, double[] weights, Optional<Clusters> clusters) {
  /**
   * Wald's chi-square for adding s / (s + median s) to death after illness, where s is the time of
   * illness; NaN if that model has no maximum. Unlike a rank, the term can be integrated over.
   *
   * @param untimed the columns of death after illness to keep
   */
  public double clock(LayoutMaker maker, int[] untimed, Convergence convergence) {
    Stays toIllness = Stays.of(data.outcomes(), Transition.ILLNESS, maker.clock());
    double[] onsets =
        Arrays.stream(toIllness.atEvents(toIllness.stops())).filter(s -> s > 0).sorted().toArray();
    if (onsets.length == 0) {
      return Double.NaN;
    }
    double median = onsets[onsets.length / 2];
    double[] shares = IntStream.range(0, 4000).mapToDouble(k -> k / 4000.).toArray();
    double[] grid = Arrays.stream(shares).map(share -> median * share / (1 - share)).toArray();
    double[][] after = new double[untimed.length + 1][];
    Arrays.setAll(
        after,
        a ->
            a < untimed.length
                ? data.columns().deathAfter()[untimed[a]]
                : Arrays.stream(toIllness.stops()).map(s -> s / (s + median)).toArray());
    FamilyData larger =
        new FamilyData(
            data.outcomes(),
            new ByTransition<>(data.columns().illness(), data.columns().death(), after),
            new OnsetTerms(new int[] {untimed.length}, grid, new double[][] {shares}));
    Layout layout = maker.make(larger, weights);
    MaximumLikelihood fit =
        new MaximumLikelihood(new FamilySample(larger, layout, 1), weights, convergence);
    MaximumLikelihood.Survey survey = fit.survey();
    MaximumLikelihood.Peak top = survey.peaks().get(0);
    if (top.status() != Status.CONVERGED) {
      return Double.NaN;
    }
    int at = layout.slopes() - 1;
    double[] point = top.point().values();
    double variance =
        Arrays.stream(fit.errorFactors(point, survey.curvature(), clusters))
            .mapToDouble(factor -> factor[at] * factor[at])
            .sum();
    return point[at] * point[at] / variance;
  }

  private double[] frailties(Layout layout, double[] point) {
    return layout.spread(point) == 0
        ? new double[0]
        : new FamilyLikelihood(new FamilySample(data, layout, 1), weights).frailties(point);
  }

  /** A stay's cumulative hazard at some times, given its subject's posterior mean frailty. */
  private interface StayHazards {
    double[] at(int stay, double[] times);
  }

  /** Something of each transition's stays. The frailty must multiply the hazards. */
  private ByTransition<double[]> ofStays(
      Layout layout, FamilyPoint fitted, BiFunction<Stays, StayHazards, double[]> summary) {
    double[] point = fitted.values();
    double[] frailties = frailties(layout, point);
    PathLaw law = layout.law(1, false);
    law.moveTo(point);
    return ByTransition.of(
        transition -> {
          Stays stays = Stays.of(data.outcomes(), transition, layout.clock());
          double[] predictor =
              layout.predictor(
                  point,
                  transition,
                  Vectors.select(data.columns().get(transition), stays.subjects()),
                  stays.size());
          return summary.apply(
              stays,
              (j, times) -> {
                double[] hazards = law.cumulative(transition, times, predictor[j]);
                Vectors.scale(hazards, frailties.length > 0 ? frailties[stays.subjects()[j]] : 1);
                return hazards;
              });
        });
  }

  /** For each transition, its {@link EventCounts#summary}. */
  public double[] baselines(Layout layout, FamilyPoint fitted) {
    return ofStays(
            layout,
            fitted,
            (stays, hazards) -> {
              EventCounts counts = new EventCounts(stays, clusters);
              for (int j = 0; j < stays.size(); j++) {
                counts.add(j, weights[stays.subjects()[j]], hazards.at(j, counts.cuts(j)));
              }
              return counts.summary();
            })
        .join(summary -> summary);
  }

  /** For each transition, the events expected of each subject. */
  ByTransition<double[]> expected(Layout layout, FamilyPoint fitted) {
    return ofStays(
        layout,
        fitted,
        (stays, hazards) -> {
          double[] expected = new double[weights.length];
          for (int j = 0; j < stays.size(); j++) {
            double[] ends = hazards.at(j, new double[] {stays.starts()[j], stays.stops()[j]});
            expected[stays.subjects()[j]] = ends[1] - ends[0];
          }
          return expected;
        });
  }

  /** For each regression coefficient, the z statistic of its {@link RescaledClock}. */
  public double[] timeRatios(Layout layout, FamilyPoint fitted) {
    double[] point = fitted.values();
    double[] frailties = frailties(layout, point);
    return ByTransition.NAMES.join(
        transition -> {
          Stays stays = Stays.of(data.outcomes(), transition, layout.clock());
          double[][] columns = Vectors.select(data.columns().get(transition), stays.subjects());
          double[] predictor = layout.predictor(point, transition, columns, stays.size());
          double[] times = Vectors.join(stays.stops(), stays.starts());
          Arrays.setAll(
              times, j -> Math.max(-1e100, Math.log(times[j]) - predictor[j % predictor.length]));
          boolean[] early = transition == Transition.DEATH ? data.outcomes().ill() : new boolean[0];
          return new RescaledClock(stays.subjects(), times, stays.events(), early)
              .step(
                  layout.axes().get(transition).scaling().apply(columns),
                  weights,
                  frailties,
                  clusters)
              .statistics();
        });
  }

  /** For each transition, 1 if its fitted hazard is negative somewhere and 0 if not. */
  public static double[] negativeHazards(Layout layout, double[] point) {
    return ByTransition.NAMES.join(
        transition -> {
          if (layout.family() != Family.SPLINE_AFT) {
            return new double[1];
          }
          AcceleratedShape shape = new AcceleratedShape(layout.axes().get(transition), false);
          shape.moveTo(layout.baseline(point, transition));
          return new double[] {shape.falls() ? 1 : 0};
        });
  }
}
