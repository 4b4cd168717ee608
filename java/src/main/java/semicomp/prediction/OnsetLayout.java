package semicomp.prediction;

/** Which times of illness the rows of death after illness are at, if not at every one. */
public interface OnsetLayout {
  /** The first row of a subject, or the number of rows for the subject after the last. */
  int firstRow(int subject);

  /** The shifts of some subjects, from the predictors of all rows. */
  OnsetShifts shifts(int[] subjects, double[] predictors);
}
