package semicomp.interventional;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Interpolation;
import semicomp.numeric.Vectors;

/**
 * Carries rows through the healthy states of every world, where death after illness has a model of
 * its own. Those who fall ill leave their mass on the nodes of an interpolation in that model's
 * linear predictor, so that what follows costs nothing per row.
 */
final class HealthyWorlds {
  private static final int BATCH = 256;

  /** Hazard ratios beyond exp of this act as zero or infinite. */
  private static final double EXTREME = 40;

  /** Steps that add up to less hazard than this act at once, with an error under 1e-6. */
  static final double RUN = 0.002;

  /** A run is taken whole only if that saves work. */
  private static final int FEWEST_STEPS = 8;

  private final CoxSystem.Parameters[] arms;
  private final PredictorRows rows;
  private final JumpSequence steps;
  private final NormalFrailty.Nodes nodes;
  private final int illness;
  private final int death;
  private final int states;

  /** By arm and model: the confounder's log hazard ratio. */
  private final double[][] confounded = new double[2][];

  /** By arm, of the predictor of death after illness. */
  final Interpolation[] grids = new Interpolation[2];

  /** The step at which each run begins, and the end of the last. */
  final int[] runs;

  /** By run, arm and process, the sum of the jumps. */
  final double[][][] totals;

  /** By world and run: the mass that dies healthy. */
  final double[][] dead;

  /** By world and run: the mass that falls ill, on the nodes of its death arm's grid. */
  final double[][][] fallen;

  private final double[][][] healthy;
  private final double[][] risk;
  private final double[] largestRisk;
  private final double[][][][] lagrange = new double[2][][][];
  private final double[][] share = new double[2][BATCH];
  private final double[] mixed = new double[BATCH];
  private final double[] moved = new double[BATCH];
  private int count;

  /** Carries the rows, taking at once any steps that add up to less than the given hazard. */
  HealthyWorlds(
      CoxSystem.Parameters[] arms,
      int covariates,
      PredictorRows rows,
      JumpSequence steps,
      double run) {
    this.arms = arms;
    this.rows = rows;
    this.steps = steps;
    nodes = NormalFrailty.Nodes.of(Math.sqrt(Math.max(arms[0].variance(), arms[1].variance())));
    death = steps.processes - 1;
    illness = death - 1;
    states = illness + 1;
    for (int z = 0; z < 2; z++) {
      confounded[z] = new double[death + 2];
      for (int k = 1; states == 2 && k < confounded[z].length; k++) {
        confounded[z][k] = arms[z].hazards()[k].coefficients()[covariates];
      }
      grids[z] = grid(z);
      lagrange[z] = new double[states][grids[z].nodes().length][BATCH];
    }
    runs = runs(run / typicalRisk());
    int worlds = 4 * states;
    dead = new double[worlds][runs.length - 1];
    fallen = new double[worlds][][];
    Arrays.setAll(fallen, w -> new double[runs.length - 1][grids[deathArm(w)].nodes().length]);
    healthy = new double[worlds][states][BATCH];
    risk = new double[2 * steps.processes][BATCH];
    largestRisk = new double[risk.length];
    totals = totals();
    long pairs = (long) rows.size() * nodes.values().length;
    for (long first = 0; first < pairs; first += BATCH) {
      count = (int) Math.min(BATCH, pairs - first);
      load(first);
      for (int r = 0; r + 1 < runs.length; r++) {
        Cancellation.check();
        advance(r, totals[r]);
      }
    }
  }

  static int illnessArm(int world) {
    return world & 1;
  }

  static int deathArm(int world) {
    return (world >> 1) & 1;
  }

  private double predictor(int arm, int model, int row, int node) {
    return rows.predictors()[arm * (death + 2) + model][row]
        + Math.sqrt(arms[arm].variance()) * nodes.values()[node];
  }

  private double afterIllness(int arm, int state, int row, int node) {
    double predictor = predictor(arm, death + 1, row, node) + state * confounded[arm][death + 1];
    return Math.max(-EXTREME, Math.min(EXTREME, predictor));
  }

  /** Covers each end of every unit interval that holds a predictor. */
  private Interpolation grid(int arm) {
    double[] lowest = Vectors.filled(2 * (int) EXTREME + 1, Double.POSITIVE_INFINITY);
    double[] highest = Vectors.filled(lowest.length, Double.NEGATIVE_INFINITY);
    for (int row = 0; row < rows.size(); row++) {
      for (int k = 0; k < states * nodes.values().length; k++) {
        double value = afterIllness(arm, k % states, row, k / states);
        int cell = (int) (value + EXTREME);
        lowest[cell] = Math.min(lowest[cell], value);
        highest[cell] = Math.max(highest[cell], value);
      }
    }
    return new Interpolation(
        Arrays.stream(Vectors.join(lowest, highest)).filter(Double::isFinite).toArray());
  }

  /** The largest root mean square of a hazard ratio among the healthy's models, and at least 1. */
  private double typicalRisk() {
    double largest = 1;
    for (int d = 0; d < 2 * steps.processes; d++) {
      double square = 0;
      for (int row = 0; row < rows.size(); row++) {
        square +=
            rows.weights()[row]
                * Math.exp(2 * rows.predictors()[(d % 2) * (death + 2) + d / 2][row]);
      }
      largest =
          Math.max(
              largest,
              Math.sqrt(square)
                  * Math.exp(arms[d % 2].variance() + Math.max(0, confounded[d % 2][d / 2])));
    }
    return largest;
  }

  /** Cuts the steps into runs, none of which crosses a horizon. */
  private int[] runs(double longest) {
    IntStream.Builder starts = IntStream.builder();
    int s = 0;
    for (int end : steps.ends) {
      while (s < end) {
        starts.add(s);
        int to = s;
        for (double length = steps.size(s); length <= longest && ++to < end; ) {
          length += steps.size(to);
        }
        s = to - s < FEWEST_STEPS ? s + 1 : to;
      }
    }
    return starts.add(s).build().toArray();
  }

  private double[][][] totals() {
    double[][][] sums = new double[runs.length - 1][2][steps.processes];
    for (int r = 0; r < sums.length; r++) {
      for (int s = runs[r]; s < runs[r + 1]; s++) {
        sums[r][0][steps.process[s]] += steps.jump[0][s];
        sums[r][1][steps.process[s]] += steps.jump[1][s];
      }
    }
    return sums;
  }

  /** Starts a batch of pairs of a row and a frailty value, each healthy with its weight. */
  private void load(long first) {
    Arrays.fill(largestRisk, 0);
    for (int z = 0; z < 2; z++) {
      double[] weights = new double[grids[z].order()];
      Arrays.stream(lagrange[z]).flatMap(Arrays::stream).forEach(column -> Arrays.fill(column, 0));
      for (int i = 0; i < count; i++) {
        int row = (int) ((first + i) / nodes.values().length);
        int node = (int) ((first + i) % nodes.values().length);
        mixed[i] = rows.weights()[row] * nodes.weights()[node];
        for (int k = 0; k < steps.processes; k++) {
          risk[2 * k + z][i] = Math.exp(Math.max(-300, Math.min(300, predictor(z, k, row, node))));
          largestRisk[2 * k + z] = Math.max(largestRisk[2 * k + z], risk[2 * k + z][i]);
        }
        for (int state = 0; state < states; state++) {
          int at = grids[z].weigh(afterIllness(z, state, row, node), weights);
          for (int m = 0; m < weights.length; m++) {
            lagrange[z][state][at + m][i] = weights[m];
          }
        }
      }
    }
    for (double[][] world : healthy) {
      Arrays.fill(world[states - 1], 0);
      System.arraycopy(mixed, 0, world[0], 0, count);
    }
  }

  /** One step, or a run's totals in a symmetric order, which is right to second order. */
  private void advance(int run, double[][] total) {
    if (runs[run + 1] - runs[run] == 1) {
      act(steps.process[runs[run]], total, 1, run);
      return;
    }
    if (states == 2) {
      act(0, total, 0.5, run);
    }
    act(death, total, 0.5, run);
    act(illness, total, 1, run);
    act(death, total, 0.5, run);
    if (states == 2) {
      act(0, total, 0.5, run);
    }
  }

  private void act(int process, double[][] total, double part, int run) {
    for (int z = 0; z < 2; z++) {
      if (total[z][process] == 0) {
        continue;
      }
      for (int state = 0; state < states; state++) {
        double jump = part * total[z][process] * Math.exp(state * confounded[z][process]);
        MassTransfer.share(
            jump, risk[2 * process + z], largestRisk[2 * process + z], share[state], count);
      }
      if (process == illness && states == 2) {
        double[][] own = healthy[4 + 3 * z];
        MassTransfer.average(own[0], own[1], share[0], share[1], mixed, count);
      }
      for (int w = 0; w < healthy.length; w++) {
        if (process == illness && illnessArm(w) == z) {
          fallIll(w, run);
        } else if (process == death && deathArm(w) == z) {
          for (int state = 0; state < states; state++) {
            dead[w][run] += Vectors.sum(leave(healthy[w][state], share[state]), count);
          }
        } else if (process < illness && deathArm(w) == z) {
          MassTransfer.move(healthy[w][0], healthy[w][1], share[0], count);
        }
      }
    }
  }

  /** With a confounder, the first four worlds draw illness without regard to it. */
  private void fallIll(int world, int run) {
    for (int state = 0; state < states; state++) {
      double[] mass = leave(healthy[world][state], states == 2 && world < 4 ? mixed : share[state]);
      double[][] weights = lagrange[deathArm(world)][state];
      for (int m = 0; m < weights.length; m++) {
        fallen[world][run][m] += Vectors.dot(mass, weights[m], 0, count);
      }
    }
  }

  private double[] leave(double[] state, double[] shares) {
    Vectors.multiply(state, shares, moved, 0, count);
    Vectors.addScaled(state, -1, moved, 0, count);
    return moved;
  }
}
