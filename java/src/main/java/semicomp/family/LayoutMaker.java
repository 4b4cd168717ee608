package semicomp.family;

import java.util.Arrays;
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
 */
public record LayoutMaker(
    Family family, boolean frailty, Clock clock, ByTransition<Integer> terms) {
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
    int order = family == Family.SPLINE ? Math.min(4, wanted) : 1;
    double[] knots = new double[0];
    if (family.hasRates()) {
      double[] ends = ends(data.outcomes(), transition);
      knots = knots(ends[0], times, wanted - order + 1, ends[1], 10 * Ties.TOLERANCE, 0);
    } else if (family == Family.SPLINE_AFT) {
      double[] residuals = new double[stays.size()];
      Vectors.combine(scaled, stays.weibull(scaled, weights).slopes(), residuals);
      Arrays.setAll(residuals, j -> Math.log(stays.stops()[j]) - residuals[j]);
      double[] own = Arrays.stream(stays.atEvents(residuals)).sorted().toArray();
      knots = knots(own[0], own, wanted, Math.max(own[0] + 1e-3, own[own.length - 1]), 0, 1e-6);
    }
    return new Axis(scaling, Math.exp(logUnit), constant.crude(), level, knots, order);
  }

  /** The first entry and the last time; or zero and the longest gap that is possible. */
  private double[] ends(Outcomes outcomes, Transition transition) {
    boolean gaps = transition == Transition.DEATH_AFTER && clock == Clock.RESET;
    return new double[] {
      gaps ? 0 : Arrays.stream(outcomes.entry()).min().orElseThrow(),
      IntStream.range(0, outcomes.size())
          .mapToDouble(i -> outcomes.end()[i] - (gaps ? outcomes.lastHealthy()[i] : 0))
          .max()
          .orElseThrow()
    };
  }

  /**
   * The ends, and between them those of R's default quantiles that differ from their neighbours.
   */
  private static double[] knots(
      double first, double[] values, int parts, double last, double relative, double absolute) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double[] knots = new double[parts + 1];
    int count = 0;
    knots[count++] = first;
    for (int k = 1; k < parts; k++) {
      double place = (double) k * (sorted.length - 1) / parts;
      int below = (int) place;
      double knot =
          sorted[below] + (place - below) * (sorted[(int) Math.ceil(place)] - sorted[below]);
      double margin = absolute + relative * Math.abs(knot);
      if (knot > knots[count - 1] + margin && knot < last - margin) {
        knots[count++] = knot;
      }
    }
    knots[count] = last;
    return Arrays.copyOf(knots, count + 1);
  }
}
