package semicomp.method;

import semicomp.multistate.HiddenConfounder;

/** A mediation method that can say what a hidden confounder would add to its curves. */
public interface HasHiddenChange<P> extends HasCurves<P> {
  /**
   * The change in the curves that the request asks for, or in its first estimands.
   *
   * @param tolerance as in {@link HiddenChange#average}
   */
  Evaluator<P> hiddenChange(HiddenConfounder confounder, Inputs inputs, double tolerance);
}
