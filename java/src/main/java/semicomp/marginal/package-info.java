/** The Cox form on hazards averaged over a gamma frailty (Gorfine and others, 2021). */
package semicomp.marginal;
