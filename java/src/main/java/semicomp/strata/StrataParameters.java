package semicomp.strata;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import semicomp.numeric.Vectors;
import semicomp.proportional.ProportionalHazard;

/**
 * A fitted strata model. Slopes are on the user's scale; intercepts and baselines belong to the
 * covariates' centre.
 *
 * @param jumps of the baselines of illness, gap and death without illness
 */
record StrataParameters(double[] centre, Map<StrataBlock, double[]> blocks, double[][] jumps) {
  /** Hazard ratios beyond this, which only a diverged fit has, act as zero or infinite. */
  private static final double EXTREME = 200;

  /** Cuts all the coefficients, in the order shown, into blocks. */
  static Map<StrataBlock, double[]> split(double[] coefficients) {
    int width = coefficients.length / StrataBlock.values().length;
    Map<StrataBlock, double[]> blocks = new EnumMap<>(StrataBlock.class);
    for (StrataBlock block : StrataBlock.values()) {
      int from = blocks.size() * width;
      blocks.put(block, Arrays.copyOfRange(coefficients, from, from + width));
    }
    return blocks;
  }

  double lead(StrataBlock block) {
    return blocks.get(block)[0];
  }

  private double[] slopes(StrataBlock block) {
    return Arrays.copyOfRange(blocks.get(block), 1, centre.length + 1);
  }

  /** The hazard of controls in the stratum that a process's baseline belongs to. */
  ProportionalHazard hazard(int process) {
    return new ProportionalHazard(centre, slopes(StrataBlock.pair(process)[0]), jumps[process]);
  }

  /**
   * A block's hazard in an arm. What it adds for the arm or the stratum is a term whose value is 0.
   */
  ProportionalHazard hazard(StrataBlock block, int process, int arm) {
    double lead = block.byArm ? arm * lead(block) : lead(block);
    return new ProportionalHazard(
        Vectors.join(centre, new double[] {-1}),
        Vectors.join(slopes(block), new double[] {lead}),
        jumps[process]);
  }

  /** Each row's linear predictor in a block, without the treatment. */
  double[] predictor(StrataBlock block, double[][] columns, int rows) {
    double[] predictor =
        new ProportionalHazard(centre, slopes(block), new double[0]).predictor(columns, rows);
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
      predictor(StrataBlock.MEMBER_ALWAYS, columns, rows),
      predictor(StrataBlock.MEMBER_PREVENTED, columns, rows),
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
    Map<StrataBlock, double[]> moved = new EnumMap<>(StrataBlock.class);
    for (int model = 0; model <= StrataBlock.PROCESSES; model++) {
      StrataBlock[] pair = StrataBlock.pair(model);
      double base = model < StrataBlock.PROCESSES ? Vectors.dot(slopes(pair[0]), shift) : 0;
      for (StrataBlock block : pair) {
        double[] values = blocks.get(block).clone();
        values[0] += block.byArm ? 0 : Vectors.dot(slopes(block), shift) - base;
        moved.put(block, values);
      }
    }
    return new StrataParameters(other, moved, new double[0][]);
  }
}
