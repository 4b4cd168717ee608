package semicomp.strata;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.IllnessGaps;
import semicomp.cohort.Spells;
import semicomp.numeric.Logit;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;

/**
 * The four regressions of the M-step, on standardised covariates. Two strata share each baseline,
 * so each Cox model has a spell per subject and possible stratum, and a block-diagonal design.
 */
final class StrataDesign {
  final Scaling scaling;
  final CoxDesign[] processes = new CoxDesign[StrataBlock.PROCESSES];

  /** By process, the stratum of each spell. */
  final int[][] stratum = new int[StrataBlock.PROCESSES][];

  final double[][] membership;

  /** By stratum: 0 for each subject who may be in it, else minus infinity. */
  final double[][] logPossible;

  /** The number of coefficients in a block. */
  final int width;

  StrataDesign(Cohort cohort, double[][] covariates, double[] weights) {
    scaling = Scaling.standard(covariates, weights);
    membership = Logit.withIntercept(scaling.apply(covariates), cohort.size());
    width = membership.length;
    logPossible = new double[3][cohort.size()];
    for (int u = 0; u < 3; u++) {
      for (int i = 0; i < cohort.size(); i++) {
        boolean open =
            StrataBlock.possible(
                u, cohort.arm()[i], cohort.illness().seen()[i], cohort.death().seen()[i]);
        logPossible[u][i] = open ? 0 : Double.NEGATIVE_INFINITY;
      }
    }
    Events[] events = {cohort.illness(), IllnessGaps.of(cohort).events(), cohort.death()};
    Arrays.setAll(processes, k -> process(k, cohort, events[k]));
  }

  private CoxDesign process(int k, Cohort cohort, Events events) {
    StrataBlock[] pair = StrataBlock.pair(k);
    // In order of exit, the sums over risk sets walk through memory in order.
    int[] order = events.subjectsByRank();
    Spells.Builder builder = new Spells.Builder(2 * cohort.size());
    int[] bounds = new int[3];
    for (int half = 0; half < 2; half++) {
      bounds[half + 1] = bounds[half];
      for (int i : order) {
        if (pair[half].covers(
            k, cohort.arm()[i], cohort.illness().seen()[i], cohort.death().seen()[i])) {
          builder.add(i, 0, events.rank()[i], events.seen()[i]);
          bounds[half + 1]++;
        }
      }
    }
    Spells spells = builder.build();
    stratum[k] = new int[spells.size()];
    double[][] columns = new double[2 * width][spells.size()];
    for (int half = 0; half < 2; half++) {
      for (int r = bounds[half]; r < bounds[half + 1]; r++) {
        int i = spells.subject()[r];
        stratum[k][r] = pair[half].stratum;
        for (int a = 0; a < width; a++) {
          columns[half * width + a][r] =
              a == 0 && pair[half].byArm ? cohort.arm()[i] : membership[a][i];
        }
      }
    }
    return CoxDesign.of(spells, columns);
  }

  /** The four models' coefficients, as blocks with slopes on the user's scale. */
  Map<StrataBlock, double[]> toBlocks(double[][] points) {
    Map<StrataBlock, double[]> blocks = new EnumMap<>(StrataBlock.class);
    for (int model = 0; model < points.length; model++) {
      for (int half = 0; half < 2; half++) {
        double[] block = Arrays.copyOfRange(points[model], half * width, (half + 1) * width);
        double[] slopes = scaling.toUser(Arrays.copyOfRange(block, 1, width));
        blocks.put(StrataBlock.pair(model)[half], Vectors.join(new double[] {block[0]}, slopes));
      }
    }
    return blocks;
  }

  /** Undoes {@link #toBlocks}. */
  double[][] toPoints(Map<StrataBlock, double[]> blocks) {
    double[][] points = new double[StrataBlock.PROCESSES + 1][0];
    for (int model = 0; model < points.length; model++) {
      for (StrataBlock block : StrataBlock.pair(model)) {
        double[] values = blocks.get(block);
        double[] slopes = scaling.fromUser(Arrays.copyOfRange(values, 1, width));
        points[model] = Vectors.join(points[model], new double[] {values[0]}, slopes);
      }
    }
    return points;
  }
}
