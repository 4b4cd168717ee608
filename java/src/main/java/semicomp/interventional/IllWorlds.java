package semicomp.interventional;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Interpolation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;
import semicomp.proportional.ProportionalHazard;

/**
 * Follows the ill of {@link HealthyWorlds} to their deaths, under one arm's model of death after
 * illness, and adds the deaths of the healthy. The time of illness shifts the linear predictor, so
 * with that term each mass is moved to a wider grid.
 */
final class IllWorlds {
  private final HealthyWorlds healthy;
  private final JumpSequence steps;
  private final Horizons horizons;
  private final Clock clock;
  private final double[] jumpTimes;
  private final double[] jumps;
  private final double slope;
  private final double[] nodes;
  private final Interpolation grid;
  private final double[] ratios;

  /**
   * On the reset clock, after each number of gaps and by node: the share dead, and share times gap.
   */
  private final double[][] died;

  private final double[][] moments;

  IllWorlds(
      HealthyWorlds healthy,
      JumpSequence steps,
      int arm,
      ProportionalHazard hazard,
      double[] jumpTimes,
      ProcessHistories.AfterIllness form,
      Horizons horizons) {
    this.healthy = healthy;
    this.steps = steps;
    this.horizons = horizons;
    this.jumpTimes = jumpTimes;
    clock = form.clock();
    jumps = hazard.moved();
    slope = form.timed() ? hazard.coefficients()[hazard.coefficients().length - 1] : 0;
    nodes = healthy.grids[arm].nodes();
    grid = slope == 0 ? healthy.grids[arm] : widened();
    ratios = Arrays.stream(grid.nodes()).map(Math::exp).toArray();
    died = new double[clock == Clock.RESET ? jumps.length + 1 : 0][ratios.length];
    moments = new double[horizons.area() ? died.length : 0][ratios.length];
    for (int v = 1; v < died.length; v++) {
      for (int m = 0; m < ratios.length; m++) {
        double dying = (died[v - 1][m] - 1) * Math.expm1(-jumps[v - 1] * ratios[m]);
        died[v][m] = died[v - 1][m] + dying;
        if (horizons.area()) {
          moments[v][m] = moments[v - 1][m] + dying * jumpTimes[v - 1];
        }
      }
    }
  }

  private double shifted(double predictor, double onset) {
    return Math.max(-100, Math.min(100, predictor + slope * onset));
  }

  private Interpolation widened() {
    double last = Ties.justAfter(horizons.times()[horizons.size() - 1]);
    double[] ends =
        Arrays.stream(nodes)
            .flatMap(node -> DoubleStream.of(shifted(node, horizons.from()), shifted(node, last)))
            .sorted()
            .toArray();
    double range = ends[ends.length - 1] - ends[0];
    int parts = 1 + (int) range;
    return new Interpolation(
        IntStream.rangeClosed(0, parts).mapToDouble(k -> ends[0] + range * k / parts).toArray());
  }

  /** One world's curve. */
  double[] curve(int world) {
    Tally tally = new Tally();
    int illnessArm = HealthyWorlds.illnessArm(world);
    int deathArm = HealthyWorlds.deathArm(world);
    for (int r = 0; r + 1 < healthy.runs.length; r++) {
      Cancellation.check();
      for (int s = healthy.runs[r]; s < healthy.runs[r + 1]; s++) {
        if (steps.process[s] == steps.processes - 2 && steps.jump[illnessArm][s] > 0) {
          tally.fallIll(
              steps.time[s],
              masses(healthy.fallen[world][r], part(r, s, illnessArm), steps.time[s]));
        } else if (steps.process[s] == steps.processes - 1 && steps.jump[deathArm][s] > 0) {
          tally.die(steps.time[s], healthy.dead[world][r] * part(r, s, deathArm));
        }
      }
    }
    return tally.curve();
  }

  /** A step's part in its run. */
  private double part(int run, int step, int arm) {
    return healthy.runs[run + 1] - healthy.runs[run] == 1
        ? 1
        : steps.jump[arm][step] / healthy.totals[run][arm][steps.process[step]];
  }

  private double[] masses(double[] fallen, double part, double onset) {
    double[] masses = new double[ratios.length];
    if (slope == 0) {
      Vectors.addScaled(masses, part, fallen);
      return masses;
    }
    double[] weights = new double[grid.order()];
    for (int k = 0; k < nodes.length; k++) {
      int at = grid.weigh(shifted(nodes[k], onset), weights);
      for (int m = 0; m < weights.length; m++) {
        masses[at + m] += part * fallen[k] * weights[m];
      }
    }
    return masses;
  }

  /** The deaths of one world, which is told of its events in order of time. */
  private final class Tally {
    /** By horizon: the deaths since the horizon before, and their sum of mass times time. */
    final double[] fresh = new double[horizons.size() + 1];

    final double[] freshMoment = new double[horizons.size() + 1];

    /** By horizon: the same for all deaths by then after illness on the reset clock. */
    final double[] dead = new double[horizons.size()];

    final double[] moment = new double[horizons.size()];
    final int[] reached = IntStream.range(0, horizons.size()).map(t -> jumps.length).toArray();

    /** On the study clock: the living ill, and the next jump to act on them. */
    final double[] ill = new double[ratios.length];

    int next;

    void die(double time, double mass) {
      int t = Ties.countBefore(horizons.times(), time);
      fresh[t] += mass;
      freshMoment[t] += mass * time;
    }

    void fallIll(double onset, double[] masses) {
      if (clock == Clock.STUDY) {
        thin(Ties.countBefore(jumpTimes, onset));
        Vectors.addScaled(ill, 1, masses);
        return;
      }
      for (int t = Ties.countBefore(horizons.times(), onset); t < dead.length; t++) {
        while (reached[t] > 0
            && onset + jumpTimes[reached[t] - 1] > Ties.justAfter(horizons.times()[t])) {
          reached[t]--;
        }
        double mass = Vectors.dot(masses, died[reached[t]]);
        dead[t] += mass;
        moment[t] += horizons.area() ? mass * onset + Vectors.dot(masses, moments[reached[t]]) : 0;
      }
    }

    void thin(int until) {
      for (; next < until; next++) {
        double mass = 0;
        for (int m = 0; m < ill.length; m++) {
          double dying = -ill[m] * Math.expm1(-jumps[next] * ratios[m]);
          ill[m] -= dying;
          mass += dying;
        }
        die(jumpTimes[next], mass);
      }
    }

    double[] curve() {
      if (clock == Clock.STUDY) {
        thin(Ties.countThrough(jumpTimes, horizons.times()[horizons.size() - 1]));
      }
      double[] values = new double[dead.length];
      double mass = 0;
      double sum = 0;
      for (int t = 0; t < values.length; t++) {
        mass += fresh[t];
        sum += freshMoment[t];
        values[t] = Math.max(0, horizons.value(t, mass + dead[t], sum + moment[t]));
      }
      return values;
    }
  }
}
