package semicomp.family;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.prediction.Outcomes;

/**
 * Chooses the scales and knots for some data.
 *
 * @param terms for each transition, the pieces or spline terms wanted; equal knots are merged
 * @param given for each transition, the user's ascending knots in time; empty to choose them
 */
public record LayoutMaker(
    Family family,
    boolean frailty,
    Clock clock,
    ByTransition<Integer> terms,
    ByTransition<double[]> given) {
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  public Layout make(FamilyData data, double[] weights) {
    return new Layout(family, frailty, clock, ByTransition.of(t -> axis(data, weights, t)));
  }

  /**
   * Whether illness at the last time is moved earlier. An accelerated spline on the study clock
   * takes it as it stands, if anyone at all is followed while ill.
   */
  boolean needsLead(Outcomes outcomes) {
    return family != Family.SPLINE_AFT
        || clock == Clock.RESET
        || IntStream.range(0, outcomes.size())
            .noneMatch(i -> outcomes.ill()[i] && outcomes.lastHealthy()[i] < outcomes.end()[i]);
  }

  private Axis axis(FamilyData data, double[] weights, Transition transition) {
    Stays stays = Stays.of(data.outcomes(), transition, clock);
    double[][] columns = Vectors.select(data.columns().get(transition), stays.subjects());
    Scaling scaling = Scaling.standard(columns, Vectors.select(weights, stays.subjects()));
    double[][] scaled = scaling.apply(columns);
    double[] times = stays.atEvents(stays.stops());
    double logUnit = Arrays.stream(times).filter(t -> t > 0).map(Math::log).average().orElse(0);
    ConstantRate constant = new ConstantRate(stays, scaled, weights);
    double level = constant.crude() * Math.exp(constant.fit().point()[0]);
    int wanted = terms.get(transition);
    double[] chosen = given.get(transition);
    int order = family != Family.SPLINE ? 1 : chosen.length > 0 ? 4 : Math.min(4, wanted);
    double[] knots = new double[0];
    double[] eventWeights = stays.atEvents(Vectors.select(weights, stays.subjects()));
    if (family.hasRates()) {
      double[] ends = ends(data.outcomes(), transition);
      double[] inner =
          chosen.length > 0 ? chosen : quantiles(times, eventWeights, wanted - order + 1);
      // The transitions share their last knot if each has subjects over most of its last piece.
      double end = ends[2] - ends[1] < 0.1 * (ends[2] - last(inner)) ? ends[2] : ends[1];
      knots = knots(ends[0], inner, Math.max(end, last(inner)), 10 * Ties.TOLERANCE, 0);
    } else if (family == Family.SPLINE_AFT) {
      double[] residuals = new double[stays.size()];
      Vectors.combine(scaled, stays.weibull(scaled, weights).slopes(), residuals);
      double[] exits = transition == Transition.ILLNESS ? spread(data.outcomes()) : stays.stops();
      Arrays.setAll(residuals, j -> Math.log(exits[j]) - residuals[j]);
      double[] own = stays.atEvents(residuals);
      double[] inner =
          chosen.length > 0
              ? Arrays.stream(chosen).filter(knot -> knot > 0).map(Math::log).toArray()
              : quantiles(own, eventWeights, wanted);
      DoubleSummaryStatistics range = Arrays.stream(Vectors.join(own, inner)).summaryStatistics();
      knots =
          knots(range.getMin(), inner, Math.max(range.getMin() + 1e-3, range.getMax()), 0, 1e-6);
    }
    return new Axis(scaling, Math.exp(logUnit), constant.crude(), level, knots, order);
  }

  private static double last(double[] values) {
    return values.length == 0 ? 0 : values[values.length - 1];
  }

  /**
   * Each subject's time of illness, with those that fell between visits spread evenly over their
   * intervals by the golden ratio. Midpoints would heap, and so put knots side by side.
   */
  private static double[] spread(Outcomes outcomes) {
    double[] onsets = new double[outcomes.size()];
    for (int i = 0; i < onsets.length; i++) {
      double share = 0.1 + 0.8 * ((i + 1) * GOLDEN % 1);
      onsets[i] = outcomes.onset()[i] - share * (outcomes.onset()[i] - outcomes.lastHealthy()[i]);
    }
    return onsets;
  }

  /**
   * The first entry, or zero for a gap; the last time at which anyone may be at risk; and the end
   * of follow-up on the transition's clock.
   */
  private double[] ends(Outcomes outcomes, Transition transition) {
    boolean after = transition == Transition.DEATH_AFTER;
    boolean gaps = after && clock == Clock.RESET;
    double[] ends = {gaps ? 0 : Arrays.stream(outcomes.entry()).min().orElseThrow(), 0, 0};
    for (int i = 0; i < outcomes.size(); i++) {
      double exit = outcomes.end()[i] - (gaps ? outcomes.lastHealthy()[i] : 0);
      boolean mayBeIll = outcomes.ill()[i] || outcomes.lastHealthy()[i] < outcomes.end()[i];
      ends[1] = Math.max(ends[1], !after ? outcomes.onset()[i] : mayBeIll ? exit : 0);
      ends[2] = Math.max(ends[2], exit);
    }
    return ends;
  }

  /**
   * The weighted quantiles that cut some values into equal parts. Each value stands at the middle
   * of its weight, the lowest at 0 and the highest at 1, so equal weights give R's default.
   */
  private static double[] quantiles(double[] values, double[] weights, int parts) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> values[j]))
            .mapToInt(j -> j)
            .toArray();
    double[] sorted = Vectors.select(values, order);
    double[] places = new double[sorted.length];
    for (int j = 1; j < places.length; j++) {
      places[j] = places[j - 1] + (weights[order[j - 1]] + weights[order[j]]) / 2;
    }
    double[] quantiles = new double[parts - 1];
    for (int k = 1, below = 0; k < parts; k++) {
      double place = k * last(places) / parts;
      while (below + 1 < places.length && places[below + 1] <= place) {
        below++;
      }
      int above = Math.min(below + 1, places.length - 1);
      double share = Vectors.ratio(place - places[below], places[above] - places[below]);
      quantiles[k - 1] = sorted[below] + share * (sorted[above] - sorted[below]);
    }
    return quantiles;
  }

  /** The ends, and between them those of the ascending values that differ from their neighbours. */
  private static double[] knots(
      double first, double[] inner, double last, double relative, double absolute) {
    double[] knots = new double[inner.length + 2];
    int count = 0;
    knots[count++] = first;
    for (double knot : inner) {
      double margin = absolute + relative * Math.abs(knot);
      if (knot > knots[count - 1] + margin && knot < last - margin) {
        knots[count++] = knot;
      }
    }
    knots[count] = last;
    return Arrays.copyOf(knots, count + 1);
  }
}
