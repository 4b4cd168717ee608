package semicomp.family;

/**
 * The courses that some subjects' lives may have taken. A subject's likelihood is a weighted sum
 * over their paths, divided by one more path, staying healthy until entry, if they entered late.
 *
 * @param first where each subject's paths begin, and then their number
 * @param late whether a subject's first path is that divisor
 * @param illness each path's exit from health, as are those of {@code death}
 * @param illBefore for each path and one past the last, how many before it pass through illness
 * @param start for each path through illness, when its hazard of death begins; none on the reset
 *     clock
 * @param stop when that ends
 * @param timed for each of the {@link OnsetTerms}, its value on each path through illness
 */
record Paths(
    int[] first,
    boolean[] late,
    double[] logWeights,
    Instants illness,
    Instants death,
    int[] illBefore,
    Instants start,
    Instants stop,
    double[][] timed) {
  int subjects() {
    return late.length;
  }

  int size() {
    return logWeights.length;
  }
}
