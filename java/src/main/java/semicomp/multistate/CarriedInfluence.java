package semicomp.multistate;

import java.util.List;
import semicomp.numeric.Vectors;

/**
 * The influence on one row's curve at many horizons (docs/methods.md, section 4). The past acts on
 * a curve only through the masses, so the influence on those is kept at every few horizons, and a
 * backward pass need go no further than that. It is exact.
 */
final class CarriedInfluence {
  /** The horizons from one keeping to the next. */
  static final int EVERY = 12;

  private final BackwardPass pass;
  private final Slopes slopes;
  private final List<Estimator> estimators;
  private final int subjects;

  /** The horizon at which they were kept, or -1 for the start. */
  private int kept = -1;

  /** By place among the pass's values: the mass then, and each subject's influence on it. */
  private double[] masses;

  private double[][] onMasses = new double[0][];

  /** For a pass of one row without covariates or inflows. */
  CarriedInfluence(BackwardPass pass, Slopes slopes, List<Estimator> estimators, int subjects) {
    this.pass = pass;
    this.slopes = slopes;
    this.estimators = estimators;
    this.subjects = subjects;
    masses = pass.masses();
  }

  /** Writes the influence at a horizon, and returns the curve there. Horizons must ascend. */
  double at(int horizon, double[] influence) {
    if (horizon - kept > EVERY) {
      keep(horizon - 1);
    }
    return of(pass.values(horizon), horizon, influence);
  }

  private void keep(int horizon) {
    double[] later = new double[masses.length];
    double[][] onLater = new double[later.length][subjects];
    for (int c = 1; c < later.length; c++) {
      double[] unit = new double[later.length];
      unit[c] = 1;
      later[c] = of(unit, horizon, onLater[c]);
    }
    kept = horizon;
    masses = later;
    onMasses = onLater;
  }

  /** The same for any sum of the masses times some values. */
  private double of(double[] values, int horizon, double[] influence) {
    pass.undo(horizon, kept, values, slopes, new double[0][], 0);
    Vectors.combine(onMasses, values, influence);
    slopes.addInfluence(estimators, influence);
    return Vectors.dot(values, masses);
  }
}
