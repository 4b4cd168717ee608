package semicomp.interventional;

import java.util.Arrays;
import semicomp.cohort.Ties;
import semicomp.frailty.CoxSystem;
import semicomp.prediction.Horizons;

/** The baseline jumps of all processes and both arms, in the order in which they act. */
final class JumpSequence {
  /** A run of at most this many steps is no shorter when lumped. */
  private static final int LUMP_SIZE = 7;

  final int processes;

  /** For each horizon, the number of steps up to it. */
  final int[] ends;

  int size;
  int[] process = new int[64];
  double[] time = new double[64];
  final double[][] jump = new double[2][64];

  /** How many equal jumps a lumped step of death stands for; 1 for a real step. */
  double[] parts = new double[64];

  private JumpSequence(int processes, int horizons) {
    this.processes = processes;
    ends = new int[horizons];
  }

  /** Merges the first hazards of both arms, given their jump times by arm and process. */
  static JumpSequence of(
      CoxSystem.Parameters[] arms, double[][][] times, int processes, Horizons horizons) {
    JumpSequence steps = new JumpSequence(processes, horizons.size());
    int[] next = new int[2 * processes];
    Arrays.setAll(
        next,
        d -> horizons.from() > 0 ? Ties.countThrough(times[d % 2][d / 2], horizons.from()) : 0);
    double[] jumps = new double[2];
    for (int t = 0; t < horizons.size(); t++) {
      for (double now = earliest(times, next);
          now <= Ties.justAfter(horizons.times()[t]);
          now = earliest(times, next)) {
        for (int k = 0; k < processes; k++) {
          for (int z = 0; z < 2; z++) {
            int d = 2 * k + z;
            boolean due = next[d] < times[z][k].length && times[z][k][next[d]] == now;
            jumps[z] = due ? arms[z].hazards()[k].moved()[next[d]++] : 0;
          }
          steps.add(k, now, jumps[0], jumps[1], 1);
        }
      }
      steps.ends[t] = steps.size;
    }
    return steps;
  }

  private static double earliest(double[][][] times, int[] next) {
    double earliest = Double.POSITIVE_INFINITY;
    for (int d = 0; d < next.length; d++) {
      double[] own = times[d % 2][d / 2];
      earliest = next[d] < own.length ? Math.min(earliest, own[next[d]]) : earliest;
    }
    return earliest;
  }

  /** Both arms' jumps at a step. */
  double size(int step) {
    return jump[0][step] + jump[1][step];
  }

  private void add(int kind, double at, double control, double treated, double count) {
    if (control == 0 && treated == 0) {
      return;
    }
    if (size == time.length) {
      process = Arrays.copyOf(process, 2 * size);
      time = Arrays.copyOf(time, 2 * size);
      Arrays.setAll(jump, z -> Arrays.copyOf(jump[z], 2 * size));
      parts = Arrays.copyOf(parts, 2 * size);
    }
    process[size] = kind;
    time[size] = at;
    jump[0][size] = control;
    jump[1][size] = treated;
    parts[size++] = count;
  }

  /** An approximation in about this many runs, none of which crosses a horizon. */
  JumpSequence lumped(int runs) {
    // Jumps grow as survivors become few, so the square root puts shorter runs where more are
    // alive.
    double total = 0;
    for (int s = 0; s < size; s++) {
      total += Double.isFinite(size(s)) ? Math.sqrt(size(s)) : 0;
    }
    JumpSequence lumped = new JumpSequence(processes, ends.length);
    int s = 0;
    for (int t = 0; t < ends.length; t++) {
      while (s < ends[t]) {
        int from = s;
        for (double length = 0;
            s < ends[t] && length < total / runs && Double.isFinite(size(s));
            s++) {
          length += Math.sqrt(size(s));
        }
        // An infinite jump stands alone.
        s = Math.max(s, from + 1);
        lumped.addRun(this, from, s);
      }
      lumped.ends[t] = lumped.size;
    }
    return lumped;
  }

  /** Adds a run's totals in a symmetric order, which is right to second order in its length. */
  private void addRun(JumpSequence source, int from, int to) {
    if (to - from <= LUMP_SIZE) {
      for (int s = from; s < to; s++) {
        add(source.process[s], source.time[s], source.jump[0][s], source.jump[1][s], 1);
      }
      return;
    }
    int death = processes - 1;
    double[][] total = new double[2][processes];
    double[] squares = new double[2];
    double[] moment = new double[2];
    for (int s = from; s < to; s++) {
      for (int z = 0; z < 2; z++) {
        double step = source.jump[z][s];
        total[z][source.process[s]] += step;
        squares[z] += source.process[s] == death ? step * step : 0;
        moment[z] += source.process[s] == death ? step * source.time[s] : 0;
      }
    }
    for (int k = 0; k < death; k++) {
      add(k, source.time[from], total[0][k] / 2, total[1][k] / 2, 1);
    }
    for (int z : new int[] {0, 1, 0}) {
      double whole = total[z][death];
      double share = z == 0 ? 0.5 : 1;
      add(
          death,
          moment[z] / whole,
          (1 - z) * share * whole,
          z * whole,
          share * whole * whole / squares[z]);
    }
    for (int k = death - 1; k >= 0; k--) {
      add(k, source.time[to - 1], total[0][k] / 2, total[1][k] / 2, 1);
    }
  }
}
