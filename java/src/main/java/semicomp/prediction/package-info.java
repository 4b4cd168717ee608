/**
 * What a regression's hazards imply for a subject, and what unknown ones could hide. Start at
 * {@link semicomp.prediction.IllnessDeath}.
 */
package semicomp.prediction;
