package semicomp.family;

import java.util.Arrays;
import java.util.Optional;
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

  /**
   * For each transition, its {@link EventCounts#summary}. The frailty must multiply the hazards.
   */
  public double[] baselines(Layout layout, FamilyPoint fitted) {
    double[] point = fitted.values();
    double[] frailties = frailties(layout, point);
    PathLaw law = layout.law(1, false);
    law.moveTo(point);
    return ByTransition.NAMES.join(
        transition -> {
          Stays stays = Stays.of(data.outcomes(), transition, layout.clock());
          double[] predictor =
              layout.predictor(
                  point,
                  transition,
                  Vectors.select(data.columns().get(transition), stays.subjects()),
                  stays.size());
          EventCounts counts = new EventCounts(stays, clusters);
          for (int j = 0; j < stays.size(); j++) {
            int i = stays.subjects()[j];
            double[] hazards = law.cumulative(transition, counts.cuts(j), predictor[j]);
            Vectors.scale(hazards, frailties.length > 0 ? frailties[i] : 1);
            counts.add(j, weights[i], hazards);
          }
          return counts.summary();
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
