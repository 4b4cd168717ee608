package semicomp.interventional;

import java.util.Arrays;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * Carries rows through the jumps in every counterfactual world at once, so that each jump's shares
 * are worked out once. With a confounder the estimands are marginal (Deng and Wang, Theorem 2),
 * conditional (Remark 3) and separable (section 6.3); without, hazard (Theorem 1) and prevalence
 * (Remark 1).
 */
final class CounterfactualWorlds {
  private static final int BATCH = 512;
  private static final double EXTREME = 300;

  private final CoxSystem.Parameters[] arms;
  private final Horizons horizons;
  private final NormalFrailty.Nodes nodes;
  private final int processes;

  /** The number of living states. Bit k of a state's number says that process k has happened. */
  private final int states;

  /** By arm, process and state: the hazard ratio of the statuses. */
  private final double[][][] statusRatio;

  private final World[] worlds;
  private final double[][] risk;
  private final double[] largestRisk;
  private final double[][] share;
  private final double[] mixed;
  private int count;

  /** The model and the jump that {@link #share} holds. */
  private int sharedModel;

  private double sharedJump;

  /** How a world draws illness. */
  private enum Draw {
    GIVEN_CONFOUNDER,
    MARGINAL,
    PREVALENCE
  }

  private static final class World {
    final Draw draw;

    /** The arm that each process follows. */
    final int[] arm;

    final double[][] living;
    final double[] dead;
    final double[] area;
    double lastDeath;

    World(Draw draw, int[] arm, int states, int rows) {
      this.draw = draw;
      this.arm = arm;
      living = new double[states][rows];
      dead = new double[rows];
      area = new double[rows];
    }
  }

  /** A workspace for at most this many rows, or for any number if that is many. */
  CounterfactualWorlds(CoxSystem.Parameters[] arms, Horizons horizons, int rows) {
    this.arms = arms;
    this.horizons = horizons;
    nodes = NormalFrailty.Nodes.of(Math.sqrt(Math.max(arms[0].variance(), arms[1].variance())));
    processes = arms[0].hazards().length;
    states = 1 << (processes - 1);
    int room = (int) Math.min(BATCH, (long) rows * nodes.values().length);
    statusRatio = new double[2][processes][];
    for (int z = 0; z < 2; z++) {
      for (int k = 0; k < processes; k++) {
        statusRatio[z][k] = statusRatios(arms[z].hazards()[k].coefficients(), k);
      }
    }
    worlds = new World[4 * processes];
    Arrays.setAll(worlds, number -> world(number, room));
    risk = new double[2 * processes][room];
    largestRisk = new double[2 * processes];
    share = new double[states][room];
    mixed = new double[room];
  }

  private double[] statusRatios(double[] coefficients, int process) {
    double[] ratios = Vectors.filled(states, 1);
    int column = coefficients.length;
    for (int other = processes - 2; other >= 0; other--) {
      if (other != process) {
        double ratio = Math.exp(coefficients[--column]);
        for (int state = 0; state < ratios.length; state++) {
          ratios[state] *= ((state >> other) & 1) == 1 ? ratio : 1;
        }
      }
    }
    return ratios;
  }

  private World world(int number, int rows) {
    int illness = number & 1;
    int death = (number >> 1) & 1;
    int estimand = number >> 2;
    if (processes == 2) {
      Draw draw = estimand == 0 ? Draw.GIVEN_CONFOUNDER : Draw.PREVALENCE;
      return new World(draw, new int[] {illness, death}, estimand == 0 ? 2 : 1, rows);
    }
    int[] arm = {estimand == 2 ? illness : death, illness, death};
    return new World(estimand == 0 ? Draw.MARGINAL : Draw.GIVEN_CONFOUNDER, arm, 4, rows);
  }

  /** The number of frailty values that each row is carried at. */
  int nodeCount() {
    return nodes.values().length;
  }

  /** The curves averaged over the rows and the frailty, laid out as {@link Horizons} says. */
  double[] run(PredictorRows rows, JumpSequence steps) {
    double[] dead = new double[worlds.length * horizons.size()];
    double[] moment = new double[dead.length];
    long total = (long) rows.size() * nodeCount();
    for (long first = 0; first < total; first += mixed.length) {
      count = (int) Math.min(mixed.length, total - first);
      load(rows, first);
      int s = 0;
      for (int t = 0; t < horizons.size(); t++) {
        for (; s < steps.ends[t]; s++) {
          Cancellation.check();
          step(steps, s);
        }
        for (int w = 0; w < worlds.length; w++) {
          double mass = Vectors.sum(worlds[w].dead, count);
          dead[w * horizons.size() + t] += mass;
          if (horizons.area()) {
            moment[w * horizons.size() + t] +=
                mass * worlds[w].lastDeath - Vectors.sum(worlds[w].area, count);
          }
        }
      }
    }
    Arrays.setAll(dead, at -> horizons.value(at % horizons.size(), dead[at], moment[at]));
    return dead;
  }

  /** Starts a batch of pairs of a row and a frailty value, each healthy with its weight. */
  private void load(PredictorRows rows, long first) {
    Arrays.fill(largestRisk, 0);
    sharedModel = -1;
    for (int i = 0; i < count; i++) {
      int row = (int) ((first + i) / nodeCount());
      int node = (int) ((first + i) % nodeCount());
      mixed[i] = rows.weights()[row] * nodes.weights()[node];
      for (int d = 0; d < risk.length; d++) {
        double frailty = Math.sqrt(arms[d / processes].variance()) * nodes.values()[node];
        risk[d][i] = Math.exp(Math.min(EXTREME, rows.predictors()[d][row] + frailty));
        largestRisk[d] = Math.max(largestRisk[d], risk[d][i]);
      }
    }
    for (World world : worlds) {
      for (double[] state : world.living) {
        Arrays.fill(state, 0);
      }
      System.arraycopy(mixed, 0, world.living[0], 0, count);
      Arrays.fill(world.dead, 0);
      Arrays.fill(world.area, 0);
    }
  }

  private void step(JumpSequence steps, int s) {
    int process = steps.process[s];
    if (process < processes - 1) {
      for (int z = 0; z < 2; z++) {
        if (steps.jump[z][s] > 0) {
          advance(process, z, steps.jump[z][s]);
        }
      }
      return;
    }
    // Prevalence is borrowed from the arms' own worlds before either arm's deaths at this time.
    for (int z = 0; z < 2 && processes == 2; z++) {
      if (steps.jump[z][s] > 0) {
        dieByPrevalence(z, steps.jump[z][s], steps.parts[s], steps.time[s]);
      }
    }
    for (int z = 0; z < 2; z++) {
      if (steps.jump[z][s] > 0) {
        die(z, steps.jump[z][s], steps.time[s]);
      }
    }
  }

  /** Works out the share that a jump moves from each state in which it can act. */
  private void shares(int process, int arm, double jump) {
    int d = arm * processes + process;
    if (d == sharedModel && jump == sharedJump) {
      return;
    }
    sharedModel = d;
    sharedJump = jump;
    for (int state = 0; state < share.length; state++) {
      if (((state >> process) & 1) == 0) {
        MassTransfer.share(
            jump * statusRatio[arm][process][state], risk[d], largestRisk[d], share[state], count);
      }
    }
  }

  /** An arm's own world: the first in which illness is drawn given the confounder. */
  private World own(int arm) {
    return worlds[(processes == 2 ? 0 : 4) + 3 * arm];
  }

  /** A jump of the confounder or of illness. */
  private void advance(int process, int arm, double jump) {
    shares(process, arm, jump);
    if (process == 1) {
      MassTransfer.average(
          own(arm).living[0], own(arm).living[1], share[0], share[1], mixed, count);
    }
    for (World world : worlds) {
      if (world.arm[process] != arm || world.draw == Draw.PREVALENCE) {
        continue;
      }
      boolean averaged = process == 1 && world.draw == Draw.MARGINAL;
      for (int state = 0; state < share.length; state++) {
        if (((state >> process) & 1) == 0) {
          double[] next = world.living[state + (1 << process)];
          MassTransfer.move(world.living[state], next, averaged ? mixed : share[state], count);
        }
      }
    }
  }

  private void die(int arm, double jump, double time) {
    shares(processes - 1, arm, jump);
    for (World world : worlds) {
      if (world.arm[processes - 1] == arm && world.draw != Draw.PREVALENCE) {
        extendArea(world, time);
        for (int state = 0; state < share.length; state++) {
          MassTransfer.move(world.living[state], world.dead, share[state], count);
        }
      }
    }
  }

  /** A jump of death that stands for this many equal ones, in the worlds that borrow prevalence. */
  private void dieByPrevalence(int arm, double jump, double parts, double time) {
    shares(1, arm, jump / parts);
    for (int source = 0; source < 2; source++) {
      World world = worlds[4 + source + 2 * arm];
      MassTransfer.average(
          own(source).living[0], own(source).living[1], share[0], share[1], mixed, count);
      for (int i = 0; parts != 1 && i < count; i++) {
        mixed[i] = 1 - Math.pow(1 - mixed[i], parts);
      }
      extendArea(world, time);
      MassTransfer.move(world.living[0], world.dead, mixed, count);
    }
  }

  private void extendArea(World world, double time) {
    if (horizons.area()) {
      Vectors.addScaled(world.area, time - world.lastDeath, world.dead, 0, count);
      world.lastDeath = time;
    }
  }
}
