/**
 * The Cox form on hazards averaged over a gamma frailty (Gorfine and others, 2021). Start at {@code
 * RootSearch}.
 */
package semicomp.marginal;
