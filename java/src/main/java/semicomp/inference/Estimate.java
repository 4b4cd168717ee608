package semicomp.inference;

import semicomp.numeric.Status;

/**
 * The result of fitting a model to the data or to one replicate.
 *
 * @param coefficients what users see: NaN where aliased, infinite where a cell has no events
 * @param parameters all that evaluation needs, finite and in the method's saved layout
 */
public record Estimate(double[] coefficients, double[] parameters, Status status) {}
