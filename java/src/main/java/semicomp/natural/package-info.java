/**
 * Deng, Wang and Zhou's natural effects. Start at {@link semicomp.natural.NaturalMethod}; {@code
 * NaturalWorld} has the curves and {@code WorldInfluence} their variance.
 */
package semicomp.natural;
