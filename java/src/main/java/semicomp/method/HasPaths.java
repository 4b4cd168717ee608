package semicomp.method;

import semicomp.simulation.PathModel;

/** A method from whose fit new subjects can be drawn. */
public interface HasPaths<P> extends Method<P> {
  /** The hazards of the fit's own subjects. */
  PathModel paths(P fitted);
}
