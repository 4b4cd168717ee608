package semicomp.natural;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.TimedSpells;
import semicomp.inference.Clusters;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * The counterfactual risks of Deng, Wang and Zhou under the hazard and then the prevalence
 * decomposition, and their infinitesimal-jackknife covariance.
 */
final class NaturalEffects {
  private final Propensity propensity;
  private final double[] weights;
  private final Propensity.Parameters parameters;
  private final WorldSet worlds;

  /** The estimator under the given case weights and fitted propensity parameters. */
  NaturalEffects(
      Function<double[], WorldSet> worlds,
      Propensity propensity,
      double[] weights,
      Propensity.Parameters parameters) {
    this.propensity = propensity;
    this.weights = weights;
    this.parameters = parameters;
    this.worlds = worlds.apply(propensity.weigh(weights, parameters));
  }

  /** The worlds of a cohort as a function of the weights. */
  static Function<double[], WorldSet> worlds(
      Cohort cohort, Clock clock, double from, Outcome outcome) {
    if (clock == Clock.STUDY && from == 0 && !cohort.delayed() && outcome == Outcome.DEATH) {
      return weights -> new StudyWorlds(cohort, weights);
    }
    ByTransition<TimedSpells> spells = cohort.transitions(clock);
    return weights -> new CohortWorlds(cohort, spells, from, outcome, weights);
  }

  /** All the curves, laid out as {@link Horizons} says. */
  double[] curves(Horizons horizons) {
    return worlds.curves(horizons);
  }

  /**
   * The covariance of each curve with the four curves of its estimand: an array by horizon, curve
   * and partner, the first varying fastest.
   */
  double[] covariance(Horizons horizons, Clusters clusters) {
    int count = horizons.size();
    double[] covariance = new double[count * worlds.count() * 4];
    double[][] totals = new double[4][];
    boolean alone = clusters.count() == weights.length;
    WorldSet.InfluenceSink sink =
        (estimand, t, influence) -> {
          Arrays.setAll(totals, a -> alone ? influence[a] : clusters.totals(influence[a]));
          double[] products = Vectors.products(totals[0], totals[1], totals[2], totals[3]);
          for (int a = 0, k = 0; a < 4; a++) {
            for (int b = 0; b <= a; b++) {
              double product = products[k++];
              covariance[t + count * (4 * estimand + a + worlds.count() * b)] = product;
              covariance[t + count * (4 * estimand + b + worlds.count() * a)] = product;
            }
          }
        };
    if (alone && !propensity.adjusts()) {
      worlds.condensedInfluence(horizons, sink);
    } else {
      influence(horizons, sink);
    }
    return covariance;
  }

  /** The influence values, allowing for the propensity fit. */
  void influence(Horizons horizons, WorldSet.InfluenceSink sink) {
    Consumer<double[]> correction = propensity.correction(weights, parameters);
    worlds.influence(
        horizons,
        (estimand, t, influence) -> {
          Arrays.stream(influence).forEach(correction);
          sink.accept(estimand, t, influence);
        });
  }
}
