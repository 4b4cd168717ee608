package semicomp.survival;

/**
 * One kind of event in every subject.
 *
 * @param rank the rank of the event's time, or of the end of follow-up if it was not seen
 */
public record Events(int[] rank, boolean[] seen) {}
