package semicomp.prediction;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import semicomp.numeric.Vectors;

/**
 * What each time of illness adds to some subjects' predictors of death after illness.
 *
 * @param shared by cell, or one zero: the part that is everyone's
 * @param curves by curve and cell: the rest is a function of these
 * @param own by subject, that function on one run of cells after another
 */
public record OnsetShifts(double[] shared, double[][] curves, List<List<OnsetShift>> own) {
  /** Beyond this, a hazard ratio cannot be split in two without overflow. */
  private static final double WIDEST = 100;

  static OnsetShifts shared(double[] shifts, int subjects) {
    List<OnsetShift> none = List.of(new OnsetShift.Linear(new double[0]));
    return new OnsetShifts(shifts, new double[0][], Collections.nCopies(subjects, none));
  }

  /** The shared part in a cell. */
  public double shared(int cell) {
    return shared[Math.min(cell, shared.length - 1)];
  }

  /** Whether the shifts can be kept apart from the predictors. Missing ones do not count. */
  public boolean moderate() {
    return Vectors.maxAbs(shared) < WIDEST
        && own.stream().flatMap(List::stream).noneMatch(shift -> shift.size() >= WIDEST);
  }

  /** A subject's predictor in each cell, or one for all, given that in the first. */
  public double[] predictors(int subject, double first) {
    double[] predictors = new double[curves.length == 0 ? shared.length : curves[0].length];
    double[] point = new double[curves.length];
    for (OnsetShift shift : own.get(subject)) {
      for (int j = shift.from(); j < Math.min(shift.to(), predictors.length); j++) {
        int cell = j;
        Arrays.setAll(point, m -> curves[m][cell]);
        predictors[j] = shift.at(point, 0) + shared(j) + first;
      }
    }
    return predictors;
  }
}
