package semicomp.prediction;

import java.util.stream.Stream;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Vectors;

/**
 * The chance of being alive and ill at one time, under proportional hazards. It is a sum over the
 * times of illness, which a subject enters only through three hazard ratios and a function of the
 * curves of {@link OnsetShifts}. A binary tree holds the moments of the baselines and curves over
 * runs of those times, and a run over which the subject's hazard grows by little counts as one
 * term. So a subject costs a few hundred terms, however many events the baselines have.
 */
final class OnsetTree {
  /** A run's growth in hazard, up to which two moments give its sum to about 1e-7 of itself. */
  private static final double SHORT = 0.015;

  private static final int HAZARDS = 3;

  /** By part and cell: illness at the cell's end, death before it, death after it, the curves. */
  private final double[][] baselines;

  private final Run root;

  /**
   * The cells from one to before another, as a measure with the baseline of illness for its mass.
   *
   * @param range how far each part travels over them; not finite if any value is not
   * @param spread the covariance's lower triangle, by rows
   * @param halves none for a run so short that its cells cost no more than its moments
   */
  private record Run(
      int from,
      int to,
      double mass,
      double[] mean,
      double[] spread,
      double[] range,
      Run[] halves) {}

  /** From the baselines' hazards since the start, by cell, which may be infinite. */
  OnsetTree(double[] illness, double[] death, double[] after, double[][] curves) {
    baselines =
        Stream.concat(Stream.of(illness, death, after), Stream.of(curves)).toArray(double[][]::new);
    root = run(0, illness.length);
  }

  private double before(int cell) {
    return cell == 0 ? 0 : baselines[0][cell - 1];
  }

  private Run run(int from, int to) {
    int parts = baselines.length;
    double[] mean = new double[parts];
    double[] spread = new double[parts * (parts + 1) / 2];
    double[] range = new double[parts];
    if (to == from) {
      return new Run(from, to, 0, mean, spread, range, new Run[0]);
    }
    range[0] = baselines[0][to - 1] - before(from);
    if (to - from == 1) {
      for (int a = 0; a < parts; a++) {
        mean[a] = baselines[a][from] - (a == 0 ? range[0] / 2 : 0);
      }
      spread[0] = range[0] * range[0] / 12;
      return new Run(from, to, range[0], mean, spread, range, new Run[0]);
    }
    Run left = run(from, (from + to) / 2);
    Run right = run(left.to, to);
    for (int a = 1; a < parts; a++) {
      double step = Math.abs(baselines[a][left.to] - baselines[a][left.to - 1]);
      range[a] = left.range[a] + step + right.range[a];
    }
    double share = range[0] > 0 ? right.mass / range[0] : 0;
    for (int a = 0, k = 0; a < parts; a++) {
      double gap = right.mean[a] - left.mean[a];
      mean[a] = left.mean[a] + share * gap;
      for (int b = 0; b <= a; b++, k++) {
        double between = share * (1 - share) * gap * (right.mean[b] - left.mean[b]);
        spread[k] = (1 - share) * left.spread[k] + share * right.spread[k] + between;
      }
    }
    Run[] halves = to - from > parts - HAZARDS ? new Run[] {left, right} : new Run[0];
    return new Run(from, to, range[0], mean, spread, range, halves);
  }

  /** The chance, through illness in a shift's cells, for a subject with three hazard ratios. */
  double ill(double[] ratios, OnsetShift shift, GammaFrailty frailty) {
    if (Double.isNaN(Vectors.sum(ratios) + shift.size()) && shift.from() < Math.max(1, root.to)) {
      return Double.NaN;
    }
    return new Walk(ratios, shift, frailty).sum(root);
  }

  /** One subject's way through the tree. */
  private final class Walk {
    private final double a;
    private final double b;
    private final double deathAfter;
    private final OnsetShift shift;
    private final int from;
    private final int to;
    private final GammaFrailty frailty;

    /** A value for each curve. */
    private final double[] scratch = new double[baselines.length - HAZARDS];

    Walk(double[] ratios, OnsetShift shift, GammaFrailty frailty) {
      a = ratios[0];
      b = ratios[1];
      deathAfter = ratios[2];
      this.shift = shift;
      from = shift.from();
      to = shift.to();
      this.frailty = frailty;
    }

    private double ratioAfter(double added) {
      return added == 0 ? deathAfter : deathAfter * Math.exp(added);
    }

    private double cell(int j) {
      for (int m = 0; m < scratch.length; m++) {
        scratch[m] = baselines[HAZARDS + m][j];
      }
      double others = b * baselines[1][j] + ratioAfter(shift.at(scratch, 0)) * baselines[2][j];
      return frailty.survival(a * before(j) + others)
          - frailty.survival(a * baselines[0][j] + others);
    }

    double sum(Run run) {
      if (run.halves.length == 0 || run.to <= from || run.from >= to) {
        double sum = 0;
        for (int j = Math.max(from, run.from); j < Math.min(to, run.to); j++) {
          sum += cell(j);
        }
        return sum;
      }
      double travel = shift.travel(run.range, HAZARDS);
      if (run.from < from || run.to > to || travel > 2 * SHORT) {
        return sum(run.halves[0]) + sum(run.halves[1]);
      }
      double c = ratioAfter(shift.at(run.mean, HAZARDS));
      double after = c * run.mean[2];
      double variance = frailty.variance();
      double hazard = a * run.mean[0] + b * run.mean[1] + after;
      double growth = a * run.range[0] + b * run.range[1] + c * run.range[2] + after * travel;
      double scale = 1 / (1 + variance * hazard);
      // NaN, from an infinite jump, also leads down to the single cells.
      if (!(growth * scale * (1 + 2 * variance) < SHORT * (1 + hazard * scale))
          || !Double.isFinite(hazard)) {
        return sum(run.halves[0]) + sum(run.halves[1]);
      }
      return a * run.mass * frailty.survival(hazard) * scale * (1 + bend(run, c, scale));
    }

    /** What the spread of a run adds to its term, to second order. */
    private double bend(Run run, double c, double scale) {
      double[] s = run.spread;
      double after = c * run.mean[2];
      double squares =
          a * a * s[0] + b * (2 * a * s[1] + b * s[2]) + c * (2 * (a * s[3] + b * s[4]) + c * s[5]);
      double[] loadings = scratch;
      double drift = 0;
      for (int m = 0; m < loadings.length; m++) {
        int k = (HAZARDS + m) * (HAZARDS + m + 1) / 2;
        loadings[m] = shift.slope(run.mean, HAZARDS, m);
        drift += m == 0 ? after * shift.bow(run.mean, HAZARDS) * s[k + HAZARDS] / 2 : 0;
        double withShift = loadings[m] * s[k + HAZARDS + m] / 2;
        for (int l = 0; l < m; l++) {
          withShift += loadings[l] * s[k + HAZARDS + l];
        }
        double third = c * s[k + 2] + after * withShift;
        drift += loadings[m] * third;
        squares += 2 * after * loadings[m] * (a * s[k] + b * s[k + 1] + third);
      }
      double variance = frailty.variance();
      return (1 + variance) * scale * ((1 + 2 * variance) * scale * squares / 2 - drift);
    }
  }
}
