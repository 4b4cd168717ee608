package semicomp.natural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.Ties;
import semicomp.inference.Clusters;
import semicomp.inference.RandomStream;
import semicomp.inference.Workers;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/** The one-step estimator of the natural effects under one set of weights, and its variance. */
final class RobustEffects {
  /** Subjects times distinct times, past which times are merged into runs. */
  static final double MOST_EXACT = 5e7;

  /** Clusters are dealt to this many groups, which are all that a band needs. */
  private static final int GROUPS = 2000;

  /**
   * And to this many tasks, whatever the threads. It divides that number, so no two share a group.
   */
  private static final int TASKS = 16;

  private final Cohort cohort;
  private final double[] weights;
  private final double[] balanced;
  private final Strides strides;
  private final double cut;

  /**
   * Some curves.
   *
   * @param factors vectors whose outer products add up to their covariance, nearly so if there are
   *     more clusters than groups; empty unless asked for
   */
  record Curves(double[] values, double[] covariance, List<double[]> factors) {}

  /** The balanced weights are the weights over each subject's chance of their arm. */
  RobustEffects(
      Cohort cohort,
      WorkingModels.Hazard[] hazards,
      double[] weights,
      double[] balanced,
      boolean merged,
      boolean corrected) {
    this.cohort = cohort;
    this.weights = weights;
    this.balanced = balanced;
    strides = new Strides(hazards, cohort.times(), Vectors.sum(weights), merged);
    cut = corrected ? Math.sqrt(weights.length) : 0;
  }

  /** By subject: the largest weight over the usual one, and the first time at which it is cut. */
  double[][] extremes() {
    RobustCourse course = new RobustCourse(cohort, strides, cut, false);
    double[][] extremes = new double[2][weights.length];
    for (int i = 0; i < weights.length; i++) {
      Cancellation.check();
      course.start(i, weights[i] / balanced[i]);
      for (int s = 0;
          s < strides.all.size() && strides.all.get(s).first() <= cohort.death().rank()[i];
          s++) {
        course.take(strides.all.get(s));
      }
      extremes[0][i] = course.largest;
      extremes[1][i] = course.firstCut;
    }
    return extremes;
  }

  /**
   * How each horizon is reached: by whole steps, and then a side step into a run if it lies in one.
   */
  private final class Route {
    final Horizons horizons;
    final Outcome outcome;
    final int[] whole;
    final List<Optional<Strides.Stride>> sides = new ArrayList<>();

    Route(Horizons horizons, Outcome outcome) {
      this.horizons = horizons;
      this.outcome = outcome;
      whole = new int[horizons.size()];
      for (int t = 0, s = 0; t < whole.length; t++) {
        int end = Ties.countThrough(cohort.times(), horizons.times()[t]);
        while (s < strides.all.size() && strides.all.get(s).last() < end) {
          s++;
        }
        whole[t] = s;
        int first = s < strides.all.size() ? strides.all.get(s).first() : end;
        sides.add(first < end ? Optional.of(strides.over(first, end - 1)) : Optional.empty());
      }
    }

    RobustCourse course() {
      return new RobustCourse(cohort, strides, cut, horizons.area());
    }

    /** Adds a multiple of a subject's values. */
    void add(RobustCourse course, int i, double multiple, double[] sums) {
      Cancellation.check();
      course.start(i, weights[i] / balanced[i]);
      for (int t = 0, s = 0; t < whole.length; t++) {
        for (; s < whole[t]; s++) {
          course.take(strides.all.get(s));
        }
        course.mark();
        sides.get(t).ifPresent(course::take);
        for (int world = 0; world < 4; world++) {
          sums[world * whole.length + t] +=
              multiple * course.value(world, outcome, horizons.times()[t]);
        }
        course.reset();
      }
    }
  }

  /** With factors, if there is a seed for the signs with which clusters are grouped. */
  Curves curves(
      Horizons horizons, Outcome outcome, Clusters clusters, OptionalInt seed, Workers workers) {
    Route route = new Route(horizons, outcome);
    int size = 4 * horizons.size();
    // Values are summed less one subject's, so that equal values leave no rounding error.
    double[] origin = new double[size];
    route.add(
        route.course(),
        IntStream.range(0, weights.length).filter(i -> weights[i] > 0).findFirst().orElseThrow(),
        1,
        origin);
    Events membership = new Events(clusters.of(), new boolean[0]);
    int[] members = membership.subjectsByRank();
    int[] starts = membership.countsBelow(clusters.count());
    double[][] groups = new double[seed.isPresent() ? Math.min(GROUPS, clusters.count()) : 0][size];
    double[] groupWeights = new double[groups.length];
    InfluenceSums sums = new InfluenceSums(horizons.size());
    workers
        .map(
            TASKS,
            task -> {
              RobustCourse course = route.course();
              RandomStream signs = new RandomStream(seed.orElse(0), Integer.MIN_VALUE + task);
              InfluenceSums part = new InfluenceSums(horizons.size());
              double[] total = new double[size];
              for (int c = task; c < clusters.count(); c += TASKS) {
                Arrays.fill(total, 0);
                double weight = 0;
                for (int k = starts[c]; k < starts[c + 1]; k++) {
                  if (weights[members[k]] > 0) {
                    route.add(course, members[k], weights[members[k]], total);
                    weight += weights[members[k]];
                  }
                }
                Vectors.addScaled(total, -weight, origin);
                part.add(total, weight);
                if (seed.isPresent()) {
                  double sign = 2 * signs.below(2) - 1;
                  Vectors.addScaled(groups[c % GROUPS], sign, total);
                  groupWeights[c % GROUPS] += sign * weight;
                }
              }
              return part;
            })
        .forEach(sums::add);
    double[] values = sums.mean();
    for (int g = 0; g < groups.length; g++) {
      Vectors.addScaled(groups[g], -groupWeights[g], values);
      Vectors.scale(groups[g], 1 / sums.weight());
    }
    Vectors.addScaled(values, 1, origin);
    return new Curves(values, sums.covariance(), List.of(groups));
  }
}
