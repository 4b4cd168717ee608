package semicomp.natural;

import java.util.Arrays;
import semicomp.cohort.ArmRates;
import semicomp.cohort.Cohort;

/**
 * One subject's pass through time in the four worlds. Each world carries the models' masses, and
 * the same corrected by the subject's residuals; the mean of those is the one-step estimate. It
 * serves one thread.
 */
final class RobustCourse {
  // Positions in the state. The first six are followed by those of the other three worlds.
  private static final int HEALTHY = 0;
  private static final int ILL = 4;
  private static final int CORRECTED_HEALTHY = 8;
  private static final int CORRECTED_ILL = 12;
  private static final int CORRECTED_FALLEN = 16;
  private static final int TIME_ALIVE = 20;

  /** The chances of the subject's own arm and of being seen in it, healthy and ill. */
  private static final int SEEN_HEALTHY = 24;

  private static final int SEEN_ILL = 25;
  private static final int CLOCK = 26;

  private final Cohort cohort;
  private final Strides strides;
  private final double cut;
  private final boolean area;
  private final double[] ratios = new double[2 * WorkingModels.HAZARDS];
  private final double[] kept = new double[ratios.length];
  private final double[] state = new double[CLOCK + 1];
  private final double[] saved = new double[state.length];

  // The subject's arm, and by transition their first and last rank at risk and that of their event.
  private int arm;
  private final int[] from = new int[3];
  private final int[] to = new int[3];
  private final int[] event = new int[3];

  /** The subject's largest weight so far, over that of the fit without covariates. */
  double largest;

  /** The first time at which their weight was cut. */
  double firstCut;

  /** A weight is cut at the given multiple of that without covariates; 0 drops the correction. */
  RobustCourse(Cohort cohort, Strides strides, double cut, boolean area) {
    this.cohort = cohort;
    this.strides = strides;
    this.cut = cut;
    this.area = area;
  }

  /** Begins with a subject, who had this chance of their arm. */
  void start(int i, double chance) {
    arm = cohort.arm()[i];
    Arrays.setAll(ratios, d -> strides.hazards[d].ratios()[i]);
    Arrays.fill(state, 0);
    Arrays.fill(state, HEALTHY, HEALTHY + 4, 1);
    Arrays.fill(state, CORRECTED_HEALTHY, CORRECTED_HEALTHY + 4, 1);
    state[SEEN_HEALTHY] = chance;
    boolean ill = cohort.illness().seen()[i];
    int onset = cohort.illness().rank()[i];
    int exit = cohort.death().rank()[i];
    int death = cohort.death().seen()[i] ? exit : -1;
    from[WorkingModels.DEATH_AFTER] = ill ? onset : exit + 1;
    to[WorkingModels.ILLNESS] = onset;
    to[WorkingModels.DEATH] = ill ? onset - 1 : exit;
    to[WorkingModels.DEATH_AFTER] = exit;
    event[WorkingModels.ILLNESS] = ill ? onset : -1;
    event[WorkingModels.DEATH] = ill ? -1 : death;
    event[WorkingModels.DEATH_AFTER] = ill ? death : -1;
    largest = 0;
    firstCut = Double.POSITIVE_INFINITY;
  }

  /** Remembers where the subject stands, for a side step. */
  void mark() {
    System.arraycopy(state, 0, saved, 0, state.length);
  }

  /** Goes back there. */
  void reset() {
    System.arraycopy(saved, 0, state, 0, state.length);
  }

  /** The subject's value in a world at a time before the next step: a chance, or the time dead. */
  double value(int world, Outcome outcome, double time) {
    return area
        ? time - state[TIME_ALIVE + world] - alive(world) * (time - state[CLOCK])
        : outcome.chance(
            state[CORRECTED_HEALTHY + world],
            state[CORRECTED_ILL + world],
            state[CORRECTED_FALLEN + world]);
  }

  private double alive(int world) {
    return state[CORRECTED_HEALTHY + world] + state[CORRECTED_ILL + world];
  }

  /**
   * Takes a step. A run counts as alive at its start for its first half, which is the trapezoid.
   */
  void take(Strides.Stride stride) {
    if (area) {
      liveUntil((strides.times[stride.first()] + strides.times[stride.last()]) / 2);
    }
    if (stride.first() == stride.last()) {
      jump(stride);
    } else {
      run(stride);
    }
  }

  private void liveUntil(double time) {
    for (int world = 0; world < 4; world++) {
      state[TIME_ALIVE + world] += alive(world) * (time - state[CLOCK]);
    }
    state[CLOCK] = time;
  }

  private void jump(Strides.Stride stride) {
    int rank = stride.first();
    double[] gains = stride.gains();
    for (int transition = 0; transition < 3; transition++) {
      for (int z = 0; z < 2; z++) {
        int d = z * WorkingModels.HAZARDS + transition;
        if (gains[d] > 0) {
          move(stride, transition, z, share(gains[d] * ratios[d]));
        }
      }
    }
    int censoring = arm * WorkingModels.HAZARDS + WorkingModels.CENSORING;
    for (int k = 0; k < 2 && rank < to[WorkingModels.DEATH_AFTER]; k++) {
      if (gains[censoring + k] > 0) {
        state[SEEN_HEALTHY + k] *= 1 - share(gains[censoring + k] * ratios[censoring + k]);
      }
    }
  }

  /** 1 - exp(-x), by a series where that is exact and quicker. */
  private static double share(double x) {
    return x < 1. / 64
        ? x
            * (1
                - x
                    * (0.5
                        - x
                            * (1. / 6
                                - x
                                    * (1. / 24
                                        - x * (1. / 120 - x * (1. / 720 - x * (1. / 5040)))))))
        : 1 - Math.exp(-x);
  }

  /** One arm's jump of one transition, in the two worlds that follow it. */
  private void move(Strides.Stride stride, int transition, int z, double share) {
    int rank = stride.first();
    boolean atRisk = z == arm && rank >= from[transition] && rank <= to[transition];
    double residual = atRisk ? (rank == event[transition] ? 1 : 0) - share : 0;
    boolean illness = transition == WorkingModels.ILLNESS;
    int source = transition == WorkingModels.DEATH_AFTER ? 1 : 0;
    for (int other = 0; other < 2; other++) {
      int world = illness ? z + 2 * other : other + 2 * z;
      int at = 4 * source + world;
      double corrected =
          state[CORRECTED_HEALTHY + at] * share
              + (residual == 0 ? 0 : residual * weight(stride, transition, world));
      double modelled = state[HEALTHY + at] * share;
      state[HEALTHY + at] -= modelled;
      state[CORRECTED_HEALTHY + at] -= corrected;
      if (illness) {
        state[ILL + world] += modelled;
        state[CORRECTED_ILL + world] += corrected;
        state[CORRECTED_FALLEN + world] += corrected;
      }
    }
    if (z == arm) {
      double seen = state[SEEN_HEALTHY + source] * share;
      state[SEEN_HEALTHY + source] -= seen;
      state[SEEN_ILL] += illness ? seen : 0;
    }
  }

  /** How many of a world's subjects in a state this one stands for, cut where that is extreme. */
  private double weight(Strides.Stride stride, int transition, int world) {
    int source = transition == WorkingModels.DEATH_AFTER ? 1 : 0;
    double weight =
        ArmRates.share(
            state[HEALTHY + 4 * source + world], state[SEEN_HEALTHY + source] + Double.MIN_NORMAL);
    double usual = stride.usual()[4 * transition + world];
    if (weight > largest * usual && usual > 0) {
      largest = weight / usual;
      firstCut = largest > cut ? Math.min(firstCut, strides.times[stride.first()]) : firstCut;
    }
    return weight < cut * usual ? weight : cut * usual;
  }

  /** Half the run, the subject's residuals over all of it, and then the other half. */
  private void run(Strides.Stride stride) {
    for (int d = 0; d < kept.length; d++) {
      boolean needed =
          d % WorkingModels.HAZARDS < WorkingModels.CENSORING || d / WorkingModels.HAZARDS == arm;
      kept[d] = needed ? 1 - share(stride.gains()[d] * ratios[d] / 2) : 1;
    }
    halfRun();
    for (int transition = 0; transition < 3; transition++) {
      int first = Math.max(stride.first(), from[transition]);
      int last = Math.min(stride.last(), to[transition]);
      int d = arm * WorkingModels.HAZARDS + transition;
      double residual =
          first > last
              ? 0
              : (event[transition] == last ? 1 : 0) - ratios[d] * strides.gain(d, first, last);
      for (int other = 0; other < 2 && residual != 0; other++) {
        boolean illness = transition == WorkingModels.ILLNESS;
        int world = illness ? arm + 2 * other : other + 2 * arm;
        double moved = residual * weight(stride, transition, world);
        state[
                (transition == WorkingModels.DEATH_AFTER ? CORRECTED_ILL : CORRECTED_HEALTHY)
                    + world] -=
            moved;
        state[CORRECTED_ILL + world] += illness ? moved : 0;
        state[CORRECTED_FALLEN + world] += illness ? moved : 0;
      }
    }
    halfRun();
  }

  private void halfRun() {
    for (int world = 0; world < 4; world++) {
      double illness = kept[Strides.hazard(WorkingModels.ILLNESS, world)];
      double death = kept[Strides.hazard(WorkingModels.DEATH, world)];
      double after = kept[Strides.hazard(WorkingModels.DEATH_AFTER, world)];
      state[CORRECTED_FALLEN + world] +=
          state[CORRECTED_HEALTHY + world] * (1 - illness) * (1 + death) / 2;
      drift(HEALTHY + world, ILL + world, illness, death, after);
      drift(CORRECTED_HEALTHY + world, CORRECTED_ILL + world, illness, death, after);
    }
    int own = arm * WorkingModels.HAZARDS;
    drift(
        SEEN_HEALTHY,
        SEEN_ILL,
        kept[own + WorkingModels.ILLNESS],
        kept[own + WorkingModels.DEATH] * kept[own + WorkingModels.CENSORING],
        kept[own + WorkingModels.DEATH_AFTER] * kept[own + WorkingModels.CENSORING + 1]);
  }

  /** Given the shares that each transition leaves behind. */
  private void drift(int healthy, int ill, double illness, double death, double after) {
    state[ill] = state[ill] * after + state[healthy] * (1 - illness) * (death + after) / 2;
    state[healthy] *= illness * death;
  }
}
