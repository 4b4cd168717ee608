package semicomp.prediction;

/**
 * What happened to subjects whom a fitted model is applied to, in plain times.
 *
 * @param onset the time of illness, or the end of follow-up without it
 * @param entry when follow-up began; 0 for the very start
 */
public record Outcomes(
    double[] onset, boolean[] ill, double[] end, boolean[] dead, double[] entry) {}
