package semicomp.inference;

import java.util.function.Function;
import semicomp.numeric.Status;

/**
 * The result of fitting a model to the data or to one replicate.
 *
 * @param coefficients what users see: NaN where aliased, infinite where a cell has no events
 * @param parameters all that evaluation needs, and finite
 */
public record Estimate<P>(double[] coefficients, P parameters, Status status) {
  /** The same with the parameters in another form. */
  public <Q> Estimate<Q> map(Function<P, Q> convert) {
    return new Estimate<>(coefficients, convert.apply(parameters), status);
  }
}
