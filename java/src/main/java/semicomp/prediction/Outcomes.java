package semicomp.prediction;

/**
 * What happened to subjects whom a fitted model is applied to, in plain times.
 *
 * @param onset the time of illness, or the end of follow-up without it
 */
public record Outcomes(double[] onset, boolean[] ill, double[] end, boolean[] dead) {}
