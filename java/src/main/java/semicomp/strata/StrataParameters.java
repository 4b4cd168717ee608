package semicomp.strata;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import semicomp.numeric.Packing;
import semicomp.numeric.Vectors;
import semicomp.survival.Hazard;

/**
 * A fitted strata model. Slopes are on the user's scale; intercepts and baselines belong to the
 * covariates' centre.
 *
 * @param jumps of the baselines of illness, gap and death without illness
 */
record StrataParameters(double[] centre, Map<Block, double[]> blocks, double[][] jumps) {
  /** Hazard ratios beyond this, which only a diverged fit has, act as zero or infinite. */
  private static final double EXTREME = 200;

  /** The saved form: the centre, the blocks, and the baselines. */
  double[] pack() {
    return Packing.pack(
        centre, Packing.pack(blocks.values().toArray(new double[0][])), Packing.pack(jumps));
  }

  static StrataParameters unpack(double[] packed) {
    double[][] parts = Packing.unpack(packed);
    return new StrataParameters(
        parts[0], split(Vectors.join(Packing.unpack(parts[1]))), Packing.unpack(parts[2]));
  }

  /** Cuts all the coefficients, in the order shown, into blocks. */
  static Map<Block, double[]> split(double[] coefficients) {
    int width = coefficients.length / Block.values().length;
    Map<Block, double[]> blocks = new EnumMap<>(Block.class);
    for (Block block : Block.values()) {
      int from = blocks.size() * width;
      blocks.put(block, Arrays.copyOfRange(coefficients, from, from + width));
    }
    return blocks;
  }

  double lead(Block block) {
    return blocks.get(block)[0];
  }

  private double[] slopes(Block block) {
    return Arrays.copyOfRange(blocks.get(block), 1, centre.length + 1);
  }

  /** The hazard of controls in the stratum that a process's baseline belongs to. */
  Hazard hazard(int process) {
    return new Hazard(centre, slopes(Block.pair(process)[0]), jumps[process]);
  }

  /** Each row's linear predictor in a block, without the treatment. */
  double[] predictor(Block block, double[][] columns, int rows) {
    double[] predictor = new Hazard(centre, slopes(block), new double[0]).predictor(columns, rows);
    double intercept = block.byArm ? 0 : lead(block);
    Arrays.setAll(predictor, i -> Math.max(-EXTREME, Math.min(EXTREME, predictor[i] + intercept)));
    return predictor;
  }

  /** By stratum, each row's probability of membership. */
  double[][] membership(double[][] columns, int rows) {
    return normalise(logOdds(columns, rows));
  }

  /** By stratum, each row's log odds against the never susceptible. */
  double[][] logOdds(double[][] columns, int rows) {
    return new double[][] {
      predictor(Block.MEMBER_ALWAYS, columns, rows),
      predictor(Block.MEMBER_PREVENTED, columns, rows),
      new double[rows]
    };
  }

  /** Turns log odds into probabilities, in place. */
  static double[][] normalise(double[][] odds) {
    for (int i = 0; i < odds[0].length; i++) {
      normalise(odds, i);
    }
    return odds;
  }

  /** The same for one row; returns the log of the sum of its odds. */
  static double normalise(double[][] odds, int row) {
    double top = Math.max(odds[0][row], Math.max(odds[1][row], odds[2][row]));
    double sum = 0;
    for (double[] stratum : odds) {
      double log = stratum[row] - top;
      stratum[row] = log == 0 ? 1 : log < -700 ? 0 : Math.exp(log);
      sum += stratum[row];
    }
    for (double[] stratum : odds) {
      stratum[row] /= sum;
    }
    return sum == 1 ? top : top + Math.log(sum);
  }

  /**
   * The same model about another centre, without baselines. An intercept of a Cox block is a
   * contrast with the other stratum on its baseline, so it moves by the difference of their slopes.
   */
  StrataParameters about(double[] other) {
    double[] shift = other.clone();
    Vectors.addScaled(shift, -1, centre);
    Map<Block, double[]> moved = new EnumMap<>(Block.class);
    for (int model = 0; model <= Block.PROCESSES; model++) {
      Block[] pair = Block.pair(model);
      double base = model < Block.PROCESSES ? Vectors.dot(slopes(pair[0]), shift) : 0;
      for (Block block : pair) {
        double[] values = blocks.get(block).clone();
        values[0] += block.byArm ? 0 : Vectors.dot(slopes(block), shift) - base;
        moved.put(block, values);
      }
    }
    return new StrataParameters(other, moved, new double[0][]);
  }
}
