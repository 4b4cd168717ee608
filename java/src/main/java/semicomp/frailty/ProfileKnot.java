package semicomp.frailty;

/**
 * One point of a frailty variance's profile likelihood. Between knots the profile is the cubic in
 * log(1 + variance) that meets their values and slopes.
 *
 * @param slope the derivative in the variance
 */
public record ProfileKnot(double variance, double logLikelihood, double slope) {}
