package semicomp.interventional;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;
import semicomp.proportional.ProportionalHazard;

/**
 * Carries rows through the jumps and visits in the marginal, conditional and separable worlds. A
 * living state is a level, plus the number of levels if ill. It serves one thread.
 */
final class VisitWorlds {
  /** Rows times jumps past which the jumps are lumped, which errs by under 5e-5. */
  static final double MOST_EXACT = 2e7;

  private static final int RUNS = 500;
  private static final int BATCH = 256;
  private static final int WORLDS = 12;

  private final VisitHistories histories;
  private final List<VisitModel.Parameters> arms;
  private final Horizons horizons;
  private final int levels;

  /** The horizons and the visits before the last of them. */
  private final double[] stops;

  private final JumpSequence steps;

  // For the rows in hand.
  private final double[][][] living;
  private final double[][][] risk = new double[2][2][];
  private final double[][] share;
  private final double[] mixed = new double[BATCH];
  private final double[] dead = new double[BATCH];
  private double[][] covariates = new double[0][];
  private int count;

  /** By world: the mass of deaths so far, and the sum of mass times time. */
  private final double[] deaths = new double[WORLDS];

  private final double[] moments = new double[WORLDS];

  /** More jumps than the given number are lumped. */
  VisitWorlds(
      VisitHistories histories,
      List<VisitModel.Parameters> arms,
      Horizons horizons,
      double mostJumps) {
    this.histories = histories;
    this.arms = arms;
    this.horizons = horizons;
    levels = histories.count();
    double end = horizons.times()[horizons.size() - 1];
    stops =
        DoubleStream.concat(
                Arrays.stream(horizons.times()),
                Arrays.stream(histories.visits()).filter(visit -> visit < end))
            .sorted()
            .distinct()
            .toArray();
    double[][][] times = new double[2][][];
    Arrays.setAll(
        times,
        z ->
            new double[][] {
              histories.jumpTimes(VisitHistories.ILLNESS, z),
              histories.jumpTimes(VisitHistories.DEATH, z)
            });
    JumpSequence all =
        JumpSequence.of(
            arms.stream().map(VisitModel.Parameters::hazards).toArray(CoxSystem.Parameters[]::new),
            times,
            2,
            new Horizons(stops, false));
    steps = all.size > mostJumps ? all.lumped(RUNS) : all;
    living = new double[WORLDS][2 * levels][BATCH];
    share = new double[2 * levels][BATCH];
  }

  /** The curves averaged over rows with these covariates, first levels and weights. */
  double[] average(double[][] columns, int[] firstLevels, double[] weights) {
    double[][] sums = new double[2][WORLDS * horizons.size()];
    double total = Vectors.sum(weights);
    int[] rows = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    for (int from = 0; from < rows.length; from += BATCH) {
      int[] batch = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + BATCH));
      load(Vectors.select(columns, batch), batch.length);
      for (double[][] world : living) {
        for (int i = 0; i < count; i++) {
          world[firstLevels[batch[i]]][i] = weights[batch[i]] / total;
        }
      }
      run(sums);
    }
    return IntStream.range(0, sums[0].length)
        .mapToDouble(k -> horizons.value(k % horizons.size(), sums[0][k], sums[1][k]))
        .toArray();
  }

  private void load(double[][] columns, int rows) {
    covariates = columns;
    count = rows;
    for (int d = 0; d < 4; d++) {
      risk[d / 2][d % 2] =
          Arrays.stream(hazard(d / 2, d % 2).predictor(columns, rows))
              .map(x -> Math.exp(Math.min(300, x)))
              .toArray();
    }
    Arrays.stream(living).flatMap(Arrays::stream).forEach(state -> Arrays.fill(state, 0));
    Arrays.fill(deaths, 0);
    Arrays.fill(moments, 0);
  }

  private ProportionalHazard hazard(int arm, int process) {
    return arms.get(arm).hazards().hazards()[process];
  }

  private void run(double[][] sums) {
    for (int stop = 0, s = 0; stop < stops.length; stop++) {
      for (; s < steps.ends[stop]; s++) {
        Cancellation.check();
        for (int z = 0; z < 2; z++) {
          if (steps.jump[z][s] > 0) {
            jump(steps.process[s], z, steps.jump[z][s], steps.time[s]);
          }
        }
      }
      int t = Arrays.binarySearch(horizons.times(), stops[stop]);
      for (int world = 0; world < WORLDS && t >= 0; world++) {
        sums[0][world * horizons.size() + t] += deaths[world];
        sums[1][world * horizons.size() + t] += moments[world];
      }
      int visit = Arrays.binarySearch(histories.visits(), stops[stop]);
      for (int z = 0; z < 2 && visit >= 0; z++) {
        measure(visit, z);
      }
    }
  }

  /** What a state adds to a model's predictor, given where the levels' coefficients begin. */
  private double shift(double[] coefficients, int at, int state) {
    return (state % levels > 0 ? coefficients[at + state % levels - 1] : 0)
        + (state >= levels ? coefficients[at + levels - 1] : 0);
  }

  private void jump(int process, int arm, double size, double time) {
    int states = process == VisitHistories.ILLNESS ? levels : 2 * levels;
    double largest = Vectors.maxAbs(risk[arm][process]);
    for (int state = 0; state < states; state++) {
      double ratio = Math.exp(shift(hazard(arm, process).coefficients(), covariates.length, state));
      MassTransfer.share(size * ratio, risk[arm][process], largest, share[state], count);
    }
    if (process == VisitHistories.ILLNESS) {
      fallIll(arm);
      return;
    }
    for (int world = 0; world < WORLDS; world++) {
      if (((world >> 1) & 1) == arm) {
        Arrays.fill(dead, 0);
        for (int state = 0; state < states; state++) {
          MassTransfer.move(living[world][state], dead, share[state], count);
        }
        double mass = Vectors.sum(dead, count);
        deaths[world] += mass;
        moments[world] += mass * time;
      }
    }
  }

  /**
   * The marginal worlds take the mean share among the healthy of the arm's own conditional world.
   */
  private void fallIll(int arm) {
    double[][] own = living[4 + 3 * arm];
    for (int i = 0; i < count; i++) {
      double mass = Double.MIN_NORMAL;
      double fallen = Double.MIN_NORMAL * share[0][i];
      for (int level = 0; level < levels; level++) {
        mass += own[level][i];
        fallen += own[level][i] * share[level][i];
      }
      mixed[i] = fallen / mass;
    }
    for (int world = arm; world < WORLDS; world += 2) {
      for (int level = 0; level < levels; level++) {
        MassTransfer.move(
            living[world][level],
            living[world][levels + level],
            world < 4 ? mixed : share[level],
            count);
      }
    }
  }

  /**
   * A visit, in the worlds whose confounder follows an arm: that of illness if separable, else
   * death's.
   */
  private void measure(int visit, int arm) {
    double[][] odds = arms.get(arm).odds();
    int at = histories.visits().length;
    double[][] chances = new double[2 * levels][levels];
    double[] after = new double[2 * levels];
    for (int i = 0; i < count; i++) {
      for (int state = 0; state < chances.length; state++) {
        double reached = 1;
        for (int level = 0; level < odds.length; level++) {
          double predictor =
              odds[level][0]
                  + (visit > 0 ? odds[level][visit] : 0)
                  + shift(odds[level], at + covariates.length, state);
          for (int a = 0; a < covariates.length; a++) {
            predictor += odds[level][at + a] * covariates[a][i];
          }
          chances[state][level] = reached / (1 + Math.exp(predictor));
          reached -= chances[state][level];
        }
        chances[state][levels - 1] = reached;
      }
      for (int world = 0; world < WORLDS; world++) {
        if (((world >= 8 ? world : world >> 1) & 1) == arm) {
          redraw(living[world], i, chances, after);
        }
      }
    }
  }

  private void redraw(double[][] states, int row, double[][] chances, double[] after) {
    Arrays.fill(after, 0);
    for (int state = 0; state < states.length; state++) {
      for (int level = 0; level < levels; level++) {
        after[state / levels * levels + level] += states[state][row] * chances[state][level];
      }
    }
    for (int state = 0; state < states.length; state++) {
      states[state][row] = after[state];
    }
  }
}
