package semicomp.natural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ArmRates;
import semicomp.cohort.TransitionShares;
import semicomp.numeric.Vectors;

/**
 * The steps of the robust estimator's pass through time. Each is one rank at which some hazard
 * jumps or, if there are many, a run of ranks over which every hazard gains little.
 */
final class Strides {
  /** The most that a baseline gains in a run. */
  private static final double GAIN = 0.01;

  /** The most that a baseline of illness gains, as a share of its value before the run. */
  private static final double GROWTH = 0.1;

  final WorkingModels.Hazard[] hazards;
  final double[] times;
  final List<Stride> all = new ArrayList<>();

  /** For each hazard, the sum of its finite jumps before each rank. */
  private final double[][] before;

  /** For each world, the healthy and ill masses before each rank in the fit without covariates. */
  private final double[][] healthy = new double[4][];

  private final double[][] ill = new double[4][];
  private final double total;

  /**
   * One step.
   *
   * @param gains each hazard's
   * @param usual by transition and then world, the weight that the fit without covariates gives
   */
  record Stride(int first, int last, double[] gains, double[] usual) {}

  Strides(WorkingModels.Hazard[] hazards, double[] times, double total, boolean merged) {
    this.hazards = hazards;
    this.times = times;
    this.total = total;
    before = new double[hazards.length][times.length + 1];
    for (int d = 0; d < hazards.length; d++) {
      double[] jumps = hazards[d].jumps();
      for (int j = 0; j < jumps.length; j++) {
        before[d][j + 1] = before[d][j] + (Double.isFinite(jumps[j]) ? jumps[j] : 0);
      }
    }
    for (int world = 0; world < 4; world++) {
      healthy[world] = Vectors.filled(times.length + 1, 1);
      ill[world] = new double[times.length + 1];
      for (int j = 0; j < times.length; j++) {
        double fallen = healthy[world][j] * pooled(WorkingModels.ILLNESS, world).share[j];
        healthy[world][j + 1] =
            (healthy[world][j] - fallen) * (1 - pooled(WorkingModels.DEATH, world).share[j]);
        ill[world][j + 1] =
            (ill[world][j] + fallen) * (1 - pooled(WorkingModels.DEATH_AFTER, world).share[j]);
      }
    }
    for (int first = 0; first < times.length; first++) {
      int last = first;
      while (merged && last + 1 < times.length && gentle(first, last + 1)) {
        last++;
      }
      Stride stride = over(first, last);
      if (Vectors.maxAbs(stride.gains) > 0) {
        all.add(stride);
      }
      first = last;
    }
  }

  /** The number of the hazard that a transition follows in a world. */
  static int hazard(int transition, int world) {
    return (transition == WorkingModels.ILLNESS ? world & 1 : world >> 1) * WorkingModels.HAZARDS
        + transition;
  }

  private TransitionShares pooled(int transition, int world) {
    return hazards[hazard(transition, world)].pooled();
  }

  private boolean gentle(int first, int last) {
    for (int d = 0; d < hazards.length; d++) {
      double most =
          d % WorkingModels.HAZARDS == WorkingModels.ILLNESS
              ? Math.min(GAIN, GROWTH * before[d][first])
              : GAIN;
      if (gain(d, first, last) > most
          || hazards[d].jumps()[first] + hazards[d].jumps()[last] > 2 * GAIN) {
        return false;
      }
    }
    return true;
  }

  /** A hazard's finite jumps from one rank to another, which may be earlier. */
  double gain(int hazard, int first, int last) {
    return last < first ? 0 : before[hazard][last + 1] - before[hazard][first];
  }

  /** The step from one rank through another. */
  Stride over(int first, int last) {
    double[] gains = new double[hazards.length];
    Arrays.setAll(gains, d -> first == last ? hazards[d].jumps()[first] : gain(d, first, last));
    int middle = (first + last) >>> 1;
    double[] usual = new double[12];
    for (int world = 0; world < 4; world++) {
      double fallen = healthy[world][middle] * pooled(WorkingModels.ILLNESS, world).share[middle];
      double[] masses = {
        healthy[world][middle], healthy[world][middle] - fallen, ill[world][middle] + fallen
      };
      for (int transition = 0; transition < 3; transition++) {
        double[] atRisk = pooled(transition, world).atRisk;
        // A risk set can be empty in the middle of a run and not at its ends.
        double size = atRisk[middle] > 0 ? atRisk[middle] : Math.max(atRisk[first], atRisk[last]);
        usual[4 * transition + world] = ArmRates.share(masses[transition] * total, size);
      }
    }
    return new Stride(first, last, gains, usual);
  }
}
