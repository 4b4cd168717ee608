/**
 * The Cox solver. Start at {@link semicomp.proportional.CoxLikelihood}, the partial likelihood and
 * its derivatives.
 */
package semicomp.proportional;
