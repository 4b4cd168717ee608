package semicomp.family;

import semicomp.cohort.Ties;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;

/**
 * The columns of death after illness that are functions of the time of illness alone, for when that
 * time is integrated over.
 *
 * @param columns their positions
 * @param grid ascending times, between and past which the functions count as linear
 * @param values each column on that grid
 */
public record OnsetTerms(int[] columns, double[] grid, double[][] values) {
  public static final OnsetTerms NONE = new OnsetTerms(new int[0], new double[0], new double[0][]);

  /** The same under the scaling of all the transition's columns. */
  OnsetTerms scaled(Scaling scaling) {
    Scaling own =
        new Scaling(
            Vectors.select(scaling.centre(), columns), Vectors.select(scaling.scale(), columns));
    return new OnsetTerms(columns, grid, own.apply(values));
  }

  /** Each column at the given times. */
  double[][] at(double[] onsets) {
    double[][] found = new double[columns.length][onsets.length];
    for (int j = 0; j < onsets.length && columns.length > 0; j++) {
      int k = Math.max(1, Math.min(grid.length - 1, Ties.countBefore(grid, onsets[j])));
      double share = (onsets[j] - grid[k - 1]) / (grid[k] - grid[k - 1]);
      for (int a = 0; a < columns.length; a++) {
        found[a][j] = values[a][k - 1] + share * (values[a][k] - values[a][k - 1]);
      }
    }
    return found;
  }

  /** Scaled columns with these set to zero, since each path has its own value. */
  double[][] without(double[][] scaled) {
    double[][] others = scaled.clone();
    for (int a : columns) {
      others[a] = new double[scaled[a].length];
    }
    return others;
  }
}
