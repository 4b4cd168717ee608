/**
 * What fitted hazards imply for a subject or a population. Start at {@link
 * semicomp.prediction.IllnessDeath} for regressions and {@link semicomp.prediction.Horizons} for
 * mediation.
 */
package semicomp.prediction;
