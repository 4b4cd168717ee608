package semicomp.natural;

import java.util.Arrays;
import java.util.function.Consumer;
import semicomp.cohort.ArmRates;
import semicomp.cohort.Cohort;
import semicomp.cohort.Ties;
import semicomp.inference.Clusters;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * The counterfactual risks of Deng, Wang and Zhou under the hazard and then the prevalence
 * decomposition, and their infinitesimal-jackknife covariance.
 */
final class NaturalEffects {
  private final Cohort cohort;
  private final Propensity propensity;
  private final double[] weights;
  private final Propensity.Parameters parameters;
  private final double[] balanced;
  private final NaturalWorld[] worlds = new NaturalWorld[NaturalWorld.COUNT];

  /** Receives the influence values of one estimand's four curves at one horizon. */
  interface InfluenceSink {
    void accept(int estimand, int horizon, double[][] influence);
  }

  /** The estimator under the given case weights and fitted propensity parameters. */
  NaturalEffects(
      Cohort cohort, Propensity propensity, double[] weights, Propensity.Parameters parameters) {
    this.cohort = cohort;
    this.propensity = propensity;
    this.weights = weights;
    this.parameters = parameters;
    balanced = propensity.weigh(weights, parameters);
    ArmRates[] arms = {new ArmRates(cohort, balanced, 0), new ArmRates(cohort, balanced, 1)};
    Arrays.setAll(worlds, number -> new NaturalWorld(arms, number));
  }

  /** All eight curves, laid out as {@link Horizons} says. */
  double[] curves(Horizons horizons) {
    double[][] curves = new double[NaturalWorld.COUNT][];
    Arrays.setAll(curves, number -> worlds[number].curve(cohort.times(), horizons));
    return Vectors.join(curves);
  }

  /**
   * The covariance of each curve with the four curves of its estimand: an array by horizon, curve
   * and partner, the first varying fastest.
   */
  double[] covariance(Horizons horizons, Clusters clusters) {
    int count = horizons.size();
    double[] covariance = new double[count * NaturalWorld.COUNT * 4];
    double[][] totals = new double[4][];
    influence(
        horizons,
        (estimand, t, influence) -> {
          for (int a = 0; a < 4; a++) {
            totals[a] = clusters.totals(influence[a]);
            for (int b = 0; b <= a; b++) {
              double product = Vectors.dot(totals[a], totals[b]);
              covariance[t + count * (4 * estimand + a + NaturalWorld.COUNT * b)] = product;
              covariance[t + count * (4 * estimand + b + NaturalWorld.COUNT * a)] = product;
            }
          }
        });
    return covariance;
  }

  void influence(Horizons horizons, InfluenceSink sink) {
    int[] ends = new int[horizons.size()];
    int longest = 0;
    for (int t = 0; t < ends.length; t++) {
      ends[t] = Ties.countThrough(cohort.times(), horizons.times()[t]);
      longest = Math.max(longest, ends[t] - (t == 0 ? 0 : ends[t - 1]));
    }
    WorldInfluence.Work work = new WorldInfluence.Work(longest);
    Consumer<double[]> correction = propensity.correction(weights, parameters);
    double[][] influence = new double[4][cohort.size()];
    HorizonSegment segment = new HorizonSegment(cohort, balanced);
    WorldInfluence[] carried = new WorldInfluence[NaturalWorld.COUNT];
    Arrays.setAll(carried, k -> new WorldInfluence(worlds[k], segment, work, horizons.area()));
    for (int t = 0; t < ends.length; t++) {
      segment.extendTo(horizons.times()[t], ends[t]);
      for (int estimand = 0; estimand < 2; estimand++) {
        Cancellation.check();
        for (int a = 0; a < 4; a++) {
          carried[4 * estimand + a].advance(influence[a]);
          correction.accept(influence[a]);
        }
        sink.accept(estimand, t, influence);
      }
    }
  }
}
