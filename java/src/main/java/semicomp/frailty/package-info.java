/**
 * Frailty laws, and Cox models that share one. Start at {@link semicomp.frailty.CoxSystem}, which
 * searches the profile of the variance with an EM at each value.
 */
package semicomp.frailty;
