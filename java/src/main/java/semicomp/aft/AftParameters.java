package semicomp.aft;

import semicomp.cohort.ByTransition;

/**
 * A fitted AFT model. With the data and weights, these determine the smooth baseline hazards.
 *
 * @param coefficients on the user's scale
 * @param frailties each subject's posterior mean; empty for a model without frailty
 */
record AftParameters(ByTransition<double[]> coefficients, double variance, double[] frailties) {}
