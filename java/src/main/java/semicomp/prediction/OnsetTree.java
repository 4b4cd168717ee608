package semicomp.prediction;

import java.util.Arrays;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Vectors;

/**
 * The chance of being alive and ill at one time, under proportional hazards (docs/methods.md,
 * section 10). It is a sum over the times of illness, which a subject enters only through three
 * hazard ratios. A binary tree holds the moments of the baselines over runs of those times, and a
 * run over which the subject's hazard grows by little counts as one term. So a subject costs a few
 * hundred terms, however many events the baselines have.
 */
final class OnsetTree {
  /** A run's growth in hazard, up to which two moments give its sum to about 1e-7 of itself. */
  private static final double SHORT = 0.015;

  private static final int PARTS = 3;

  /** By part and cell: illness at the cell's end, death before it, and death after it. */
  private final double[][] baselines;

  private final Run root;

  /**
   * The cells from one to before another, as a measure with the baseline of illness for its mass.
   *
   * @param spread the covariance's lower triangle, by rows
   * @param range how far each part travels over them; not finite if any value is not
   * @param halves none for a single cell
   */
  private record Run(
      int from, int to, double[] mean, double[] spread, double[] range, Run[] halves) {}

  /** From the baselines' hazards since the start, by cell, which may be infinite. */
  OnsetTree(double[] illness, double[] death, double[] after) {
    baselines = new double[][] {illness, death, after};
    root = run(0, illness.length);
  }

  private double before(int cell) {
    return cell == 0 ? 0 : baselines[0][cell - 1];
  }

  private Run run(int from, int to) {
    double[] mean = new double[PARTS];
    double[] spread = new double[PARTS * (PARTS + 1) / 2];
    double[] range = new double[PARTS];
    range[0] = to == from ? 0 : baselines[0][to - 1] - before(from);
    if (to - from <= 1) {
      Arrays.setAll(mean, a -> to == from ? 0 : baselines[a][from] - (a == 0 ? range[0] / 2 : 0));
      spread[0] = range[0] * range[0] / 12;
      return new Run(from, to, mean, spread, range, new Run[0]);
    }
    Run left = run(from, (from + to) / 2);
    Run right = run(left.to, to);
    for (int a = 1; a < PARTS; a++) {
      double step = Math.abs(baselines[a][left.to] - baselines[a][left.to - 1]);
      range[a] = left.range[a] + step + right.range[a];
    }
    double share = range[0] > 0 ? right.range[0] / range[0] : 0;
    for (int a = 0, k = 0; a < PARTS; a++) {
      double gap = right.mean[a] - left.mean[a];
      mean[a] = left.mean[a] + share * gap;
      for (int b = 0; b <= a; b++, k++) {
        double between = share * (1 - share) * gap * (right.mean[b] - left.mean[b]);
        spread[k] = (1 - share) * left.spread[k] + share * right.spread[k] + between;
      }
    }
    return new Run(from, to, mean, spread, range, new Run[] {left, right});
  }

  /** The chance for a subject with three hazard ratios. */
  double ill(double[] ratios, GammaFrailty frailty) {
    return Double.isNaN(Vectors.sum(ratios))
        ? Double.NaN
        : root.to == 0 ? 0 : sum(root, ratios[0], ratios[1], ratios[2], frailty);
  }

  private double sum(Run run, double a, double b, double c, GammaFrailty frailty) {
    if (run.halves.length == 0) {
      double others = b * baselines[1][run.from] + c * baselines[2][run.from];
      return frailty.survival(a * before(run.from) + others)
          - frailty.survival(a * baselines[0][run.from] + others);
    }
    double variance = frailty.variance();
    double hazard = a * run.mean[0] + b * run.mean[1] + c * run.mean[2];
    double growth = a * run.range[0] + b * run.range[1] + c * run.range[2];
    double scale = 1 / (1 + variance * hazard);
    // NaN, from an infinite jump, also leads down to the single cells.
    if (!(growth * scale * (1 + 2 * variance) < SHORT * (1 + hazard * scale))
        || !Double.isFinite(hazard)) {
      return sum(run.halves[0], a, b, c, frailty) + sum(run.halves[1], a, b, c, frailty);
    }
    double[] s = run.spread;
    double squares =
        a * a * s[0] + b * (2 * a * s[1] + b * s[2]) + c * (2 * (a * s[3] + b * s[4]) + c * s[5]);
    double secondOrder = (1 + variance) * (1 + 2 * variance) * scale * scale * squares / 2;
    return a * run.range[0] * frailty.survival(hazard) * scale * (1 + secondOrder);
  }
}
