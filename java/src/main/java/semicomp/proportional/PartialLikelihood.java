package semicomp.proportional;

import semicomp.numeric.ConcaveLikelihood;

/**
 * A Cox partial likelihood, with what each spell gives to it where the derivatives were last taken.
 */
public interface PartialLikelihood extends ConcaveLikelihood {
  /** Each spell's weighted score residual for one coefficient. */
  double[] scores(int column);

  /** By event time, the mean of a column that the events then are compared with. */
  double[] eventMeans(int column);

  /** Each spell's expected number of events, times its weight. */
  double[] expected();
}
