package semicomp.multistate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import semicomp.numeric.Cells;
import semicomp.numeric.Vectors;

/**
 * The average of many rows' curves to within a tolerance (docs/methods.md, section 5). Let A(i, j)
 * be the plain average over the sigma points of 4^i cells of rows, through 4^j runs of steps. The
 * errors of the two shortcuts are nearly additive, so each is removed while the other stays coarse.
 */
final class Average {
  /** The numbers of cells and of runs at level 0. */
  private static final int CELLS = 1;

  private static final int RUNS = 8;

  /** So many horizons, under a tolerance as rough as this, are a replicate's curve for a plot. */
  private static final int MANY = 64;

  private static final double ROUGH = 5e-5;

  /** Such a curve may err by this multiple of the tolerance. */
  private static final double DRAWN = 30;

  private final Rows allRows;
  private Steps allSteps;
  private final BiFunction<Rows, Steps, double[]> plain;
  private final Horizons horizons;
  private final Cells cells;
  private final Accuracy accuracy;
  private long runs = RUNS;

  // By level. Each list ends when it reaches the exact one.
  private final List<Rows> rows = new ArrayList<>();
  private final List<Steps> steps = new ArrayList<>();
  private final Map<List<Integer>, double[]> known = new HashMap<>();

  Average(
      Rows rows,
      Steps steps,
      BiFunction<Rows, Steps, double[]> plain,
      Horizons horizons,
      Accuracy accuracy) {
    this.accuracy = accuracy;
    allRows = rows;
    allSteps = steps;
    this.plain = plain;
    this.horizons = horizons;
    cells = new Cells(rows.predictors(), rows.weights());
  }

  /** To within the tolerance times the largest value. */
  double[] withinShare() {
    double share = accuracy.tolerance();
    // A replicate's curve for a plot: its steps are merged once and for all, and its rows' error
    // adds to its sampling error in square.
    boolean drawn = share >= ROUGH && horizons.size() >= MANY;
    if (drawn) {
      // No finer level checks these runs, so they lengthen more slowly than those of slopes.
      allSteps = allSteps.merged(MANY, accuracy.growth() / 4);
      steps.add(allSteps);
    }
    return refined((drawn ? DRAWN : 1) * share * largest(at(0, 0)));
  }

  /** To within the tolerance itself. */
  double[] within() {
    return refined(accuracy.tolerance());
  }

  /** Refines until a further level changes no value by a third of a tolerance. */
  private double[] refined(double tolerance) {
    double allowed = tolerance / 3;
    // Past the exact level nothing changes, which ends each loop.
    int base = 0;
    while (largest(interaction(base)) > allowed) {
      base++;
    }
    int i = base + 1;
    while (largest(less(at(i, base), at(i - 1, base))) > allowed) {
      i++;
    }
    int j = base + 1;
    while (largest(less(at(base, j), at(base, j - 1))) > allowed) {
      j++;
    }
    double[] values = less(at(i, base), at(base, base));
    Vectors.addScaled(values, 1, at(base, j));
    Vectors.addScaled(values, 1, interaction(base));
    return values;
  }

  /** By how much the two shortcuts' errors fail to add up, from one level to the next. */
  private double[] interaction(int level) {
    return less(
        less(at(level + 1, level + 1), at(level + 1, level)),
        less(at(level, level + 1), at(level, level)));
  }

  private double[] at(int rowLevel, int stepLevel) {
    return known.computeIfAbsent(
        List.of(rowLevel(rowLevel), stepLevel(stepLevel)),
        key -> plain.apply(rows.get(key.get(0)), steps.get(key.get(1))));
  }

  /** The given level, or that of all the rows if it comes sooner. */
  private int rowLevel(int wanted) {
    while (rows.size() <= wanted && !rows.contains(allRows)) {
      boolean gains = rows.isEmpty() || 6L * rows.get(rows.size() - 1).size() < allRows.size();
      rows.add(
          gains && rows.size() < 12
              ? Rows.of(
                  cells
                      .split(CELLS << (2 * rows.size()))
                      .sigmaPoints(allRows.predictors(), allRows.weights()))
              : allRows);
    }
    return Math.min(wanted, rows.size() - 1);
  }

  private int stepLevel(int wanted) {
    while (steps.size() <= wanted && !steps.contains(allSteps)) {
      Steps merged =
          8 * runs < allSteps.count()
              ? allSteps.merged((int) runs, Double.POSITIVE_INFINITY)
              : allSteps;
      runs *= 4;
      if (1.5 * merged.count() >= allSteps.count()) {
        steps.add(allSteps);
      } else if (accuracy.coarse()
          || steps.isEmpty()
          || merged.count() >= 2 * steps.get(steps.size() - 1).count()) {
        // Many horizons cut the runs of two levels alike, which would pass for convergence.
        steps.add(merged);
      }
    }
    return Math.min(wanted, steps.size() - 1);
  }

  private static double[] less(double[] values, double[] others) {
    double[] difference = values.clone();
    Vectors.addScaled(difference, -1, others);
    return difference;
  }

  /** The largest risk, or area per unit of time. */
  private double largest(double[] values) {
    double largest = 0;
    for (int k = 0; k < values.length; k++) {
      double span = horizons.times()[k % horizons.size()] - horizons.from();
      largest = Math.max(largest, Math.abs(values[k]) / (horizons.area() && span > 0 ? span : 1));
    }
    return largest;
  }
}
