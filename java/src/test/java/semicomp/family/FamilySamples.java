package semicomp.family;

import java.util.Arrays;
import java.util.Random;
import semicomp.Samples;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.numeric.Vectors;
import semicomp.prediction.Outcomes;

/** Random subjects with each kind of observation. */
public final class FamilySamples {
  private FamilySamples() {}

  /** Two covariates; with visits, death after illness also has the time of illness as a term. */
  public static FamilyData data(long seed, int size, boolean entry, boolean visits) {
    Samples.Study study = Samples.study(seed, size, 2, 0.7, 0);
    Outcomes exact = Outcomes.of(study.cohort());
    Random random = new Random(seed);
    double[] first = exact.onset().clone();
    double[] last = exact.onset().clone();
    double[] entries = new double[size];
    for (int i = 0; i < size; i++) {
      // Some intervals reach time zero, some the end, and some are points.
      if (visits && i % 5 > 0) {
        last[i] *= Math.max(0, 1.3 * random.nextDouble() - 0.3);
        first[i] += (exact.end()[i] - first[i]) * Math.min(1, 1.3 * random.nextDouble());
      }
      entries[i] = entry && i % 3 > 0 ? last[i] * random.nextDouble() : 0;
    }
    double[][] x = study.x();
    return new FamilyData(
        new Outcomes(first, exact.ill(), exact.end(), exact.dead(), entries, last),
        new ByTransition<>(x, new double[][] {x[1]}, visits ? new double[][] {x[0], first} : x),
        visits
            ? new OnsetTerms(new int[] {1}, new double[] {0, 1}, new double[][] {{0, 1}})
            : OnsetTerms.NONE);
  }

  public static Layout layout(FamilyData data, Family family, boolean frailty, Clock clock) {
    int terms = family == Family.SPLINE ? 5 : 3;
    return new LayoutMaker(
            family,
            frailty,
            clock,
            new ByTransition<>(terms, 2, terms),
            ByTransition.of(t -> new double[0]))
        .make(data, Vectors.filled(data.outcomes().size(), 1));
  }

  /** A point near the start, at which nothing is zero. */
  public static double[] point(FamilyData data, Layout layout, long seed) {
    double[] point = new Screening(data, layout, Vectors.filled(data.outcomes().size(), 1)).start();
    Random random = new Random(seed);
    Arrays.setAll(point, a -> point[a] + 0.03 * random.nextGaussian());
    point[point.length - 1] += layout.frailty() ? 0.7 : 0;
    return point;
  }
}
