/**
 * Numerics that know nothing of survival: maximisers, the Gauss transform, interpolation. Start at
 * {@link semicomp.numeric.Newton} and {@link semicomp.numeric.Squarem}.
 */
package semicomp.numeric;
