/**
 * The Cox illness-death model with a gamma frailty. Start at {@link semicomp.cox.CoxMethod}; the
 * shared {@link semicomp.frailty.CoxSystem} fits it, and {@link semicomp.inference.CoxVariance}
 * gives its errors.
 */
package semicomp.cox;
