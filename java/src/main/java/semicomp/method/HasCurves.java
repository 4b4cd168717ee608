package semicomp.method;

import semicomp.multistate.Horizons;

/** A mediation method: one that yields the risks F(t; z1, z2). */
public interface HasCurves<P> extends Method<P> {
  /** The curves averaged over the sample, laid out as {@link Horizons} says. */
  Evaluator<P> curves(Horizons horizons);
}
