package semicomp.strata;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import semicomp.inference.RandomStream;
import semicomp.inference.Workers;
import semicomp.numeric.Status;

/**
 * Looks for the highest of the likelihood's maxima. The first start is the paper's. Up to half are
 * then drawn around zero, and the rest around the best maxima so far. All come from a fixed stream,
 * so the estimate does not depend on the user's seed.
 */
final class StrataSearch {
  private static final int SEED = 1;
  private static final double SPREAD = 0.7;

  /** How many of the best maxima the later starts are drawn around. */
  private static final int ELITE = 3;

  private StrataSearch() {}

  /** A maximum, and how many starts ended there. */
  record Maximum(StrataModel.Climb climb, int starts) {}

  /** The distinct ends of the climbs, highest first. */
  static List<Maximum> run(StrataModel model, double[] weights, int starts, Workers workers) {
    double[][] zero = new double[StrataBlock.PROCESSES + 1][2 * model.design.width];
    int blind = starts == 1 ? 1 : starts / 2 + 1;
    List<StrataModel.Climb> climbs =
        new ArrayList<>(workers.map(blind, k -> model.fromPoints(weights, around(zero, k))));
    List<Maximum> found = distinct(climbs);
    List<Maximum> finite =
        found.stream().filter(m -> m.climb().estimate().status() == Status.CONVERGED).toList();
    climbs.addAll(
        workers.map(
            starts - blind,
            k -> {
              double[][] centre =
                  finite.isEmpty()
                      ? zero
                      : finite.get(k % Math.min(ELITE, finite.size())).climb().points();
              return model.fromPoints(weights, around(centre, blind + k));
            }));
    return distinct(climbs);
  }

  private static double[][] around(double[][] centre, int start) {
    RandomStream random = new RandomStream(SEED, start);
    return Arrays.stream(centre)
        .map(
            point ->
                Arrays.stream(point)
                    .map(v -> start == 0 ? v : v + SPREAD * random.normal())
                    .toArray())
        .toArray(double[][]::new);
  }

  /**
   * Climbs that end equally high are one maximum; one that converged is preferred to one that
   * stalled.
   */
  private static List<Maximum> distinct(List<StrataModel.Climb> climbs) {
    List<Maximum> maxima = new ArrayList<>();
    for (StrataModel.Climb climb :
        climbs.stream().sorted(Comparator.comparingDouble(c -> -c.objective())).toList()) {
      int last = maxima.size() - 1;
      if (last < 0 || !same(maxima.get(last).climb(), climb)) {
        maxima.add(new Maximum(climb, 1));
      } else {
        Maximum known = maxima.get(last);
        boolean better = known.climb().estimate().status() == Status.STALLED && converged(climb);
        maxima.set(last, new Maximum(better ? climb : known.climb(), known.starts() + 1));
      }
    }
    return maxima;
  }

  private static boolean converged(StrataModel.Climb climb) {
    return climb.estimate().status() == Status.CONVERGED;
  }

  private static boolean same(StrataModel.Climb higher, StrataModel.Climb lower) {
    // A climb that runs off stops a little short of its limit.
    double slack = converged(higher) || converged(lower) ? 1e-4 : 1e-2;
    return higher.objective() <= lower.objective() + slack;
  }
}
