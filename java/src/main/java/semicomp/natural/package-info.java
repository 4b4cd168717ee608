/**
 * Deng, Wang and Zhou's natural effects. Start at {@link semicomp.natural.NaturalMethod}; {@code
 * OneStep} is the robust estimator.
 */
package semicomp.natural;
