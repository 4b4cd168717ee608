package semicomp.multistate;

/**
 * When curves are wanted. An answer holds one curve after another, each at all times.
 *
 * @param times distinct and ascending
 * @param area false for a risk at each time; true for the area under it, which for death is the
 *     mean time lost
 * @param from the time just after which everyone is in their first state; 0 for the very start
 */
public record Horizons(double[] times, boolean area, double from) {
  /** From the very start. */
  public Horizons(double[] times, boolean area) {
    this(times, area, 0);
  }

  /** The number of times. */
  public int size() {
    return times.length;
  }

  /** What a unit of mass that counts adds to a curve at a horizon, before any move. */
  double length(int horizon) {
    return area ? times[horizon] : 1;
  }

  /** Removes the rounding that takes any of some curves past its bounds, and returns them. */
  double[] possible(double[] values) {
    for (int k = 0; k < values.length; k++) {
      values[k] = Math.max(0, Math.min(area ? times[k % size()] - from : 1, values[k]));
    }
    return values;
  }

  /** The last time. */
  public double last() {
    return times[times.length - 1];
  }
}
