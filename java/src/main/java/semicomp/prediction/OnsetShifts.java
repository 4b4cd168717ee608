package semicomp.prediction;

import java.util.Arrays;
import semicomp.numeric.Vectors;

/**
 * What each time of illness adds to some subjects' predictors of death after illness.
 *
 * @param shared by cell, or one zero: the part that is everyone's
 * @param curves by curve and cell, between -1 and 1: the rest is a combination of these
 * @param loadings by subject and curve; empty without curves
 */
public record OnsetShifts(double[] shared, double[][] curves, double[][] loadings) {
  /** Beyond this, a hazard ratio cannot be split in two without overflow. */
  private static final double WIDEST = 100;

  static OnsetShifts shared(double[] shifts) {
    return new OnsetShifts(shifts, new double[0][], new double[0][]);
  }

  /** The shared part in a cell. */
  public double shared(int cell) {
    return shared[Math.min(cell, shared.length - 1)];
  }

  /** One subject's loadings. */
  public double[] loadings(int subject) {
    return curves.length == 0 ? new double[0] : loadings[subject];
  }

  /** Whether the shifts can be kept apart from the predictors. Missing ones do not count. */
  public boolean moderate() {
    return Vectors.maxAbs(shared) < WIDEST
        && Arrays.stream(loadings)
            .noneMatch(own -> Arrays.stream(own).map(Math::abs).sum() >= WIDEST);
  }

  /** A subject's predictor in each cell, or one for all, given that in the first. */
  public double[] predictors(int subject, double first) {
    double[] predictors = new double[curves.length == 0 ? shared.length : curves[0].length];
    Vectors.combine(curves, loadings(subject), predictors);
    Arrays.setAll(predictors, j -> predictors[j] + shared(j) + first);
    return predictors;
  }
}
