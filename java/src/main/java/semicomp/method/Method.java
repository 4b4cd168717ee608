package semicomp.method;

import java.util.function.Function;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;

/**
 * One statistical method, set up on the data of a request. What else it can do, it says by
 * implementing the interfaces that extend this one.
 *
 * @param <P> its parameters: all that evaluation needs besides the data and the case weights
 */
public interface Method<P> {
  /** Estimates on the full data, and adds to the result whatever R shows or checks. */
  Estimate<P> fit(Workers workers, Result diagnostics);

  /** A function, safe on any thread, from a replicate's case weights to its estimate. */
  Function<double[], Estimate<P>> refitter(P fitted);

  /** The form in which a fit saves parameters; its length must not depend on the weights. */
  double[] pack(P parameters);

  /** Undoes {@link #pack}. */
  P unpack(double[] saved);
}
