/**
 * Gao, Xia and Chan's mediation within principal strata. Start at {@link
 * semicomp.strata.StrataMethod}; {@code StrataEm} is one pass of the fit and {@code StrataCurves}
 * gives the risks.
 */
package semicomp.strata;
