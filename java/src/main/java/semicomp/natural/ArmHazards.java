package semicomp.natural;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Ties;
import semicomp.cohort.TimedSpells;
import semicomp.cohort.TransitionShares;
import semicomp.inference.Clusters;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

/** Each arm's Nelson-Aalen hazards of the three transitions, by arm and then transition. */
record ArmHazards(Cohort cohort, Clock clock) {
  private interface Curve {
    double at(TransitionShares shares, int jumps);
  }

  /** The cumulative hazards; NaN past an arm's longest time since illness. */
  double[] cumulative(double[] weights, double[] times) {
    return each(weights, times, (shares, jumps) -> Vectors.sum(shares.share, jumps));
  }

  /** Their infinitesimal-jackknife variances, given what allows for fitted weights. */
  double[] variances(
      double[] weights, double[] times, Consumer<double[]> correction, Clusters clusters) {
    return each(
        weights,
        times,
        (shares, jumps) -> {
          Cancellation.check();
          double[] slopes = new double[shares.share.length];
          Arrays.fill(slopes, 0, jumps, 1);
          double[] influence = new double[weights.length];
          shares.addInfluence(slopes, influence);
          correction.accept(influence);
          double[] totals = clusters.totals(influence);
          return Vectors.dot(totals, totals);
        });
  }

  private double[] each(double[] weights, double[] times, Curve curve) {
    ByTransition<TimedSpells> transitions = cohort.transitions(clock);
    double[][] values = new double[2][];
    Arrays.setAll(
        values,
        arm ->
            transitions.join(
                own -> {
                  TransitionShares shares =
                      new TransitionShares(
                          own.spells(), own.times().length, cohort.arm(), arm, weights);
                  double end =
                      own.clock() == Clock.STUDY
                          ? Double.POSITIVE_INFINITY
                          : IntStream.range(0, own.times().length)
                              .filter(j -> shares.atRisk[j] > 0)
                              .mapToDouble(j -> own.times()[j])
                              .max()
                              .orElse(0);
                  return Arrays.stream(times)
                      .map(
                          time ->
                              time > Ties.justAfter(end)
                                  ? Double.NaN
                                  : curve.at(shares, Ties.countThrough(own.times(), time)))
                      .toArray();
                }));
    return Vectors.join(values);
  }
}
