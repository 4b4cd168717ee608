package semicomp.prediction;

/**
 * What a mediation method is asked to evaluate. The answer holds one curve after another, each at
 * all times; curve {@code 4 * estimand + z1 + 2 * z2} has illness under arm z1 and death under z2.
 *
 * @param times distinct and ascending
 * @param area false for the risk of death by each time; true for the area under that risk, which is
 *     the mean time lost to death
 * @param from the time just after which everyone is healthy; 0 for the very start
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

  /** The value at time number t, from the mass of deaths so far and the sum of mass times time. */
  public double value(int t, double dead, double moment) {
    return area ? Math.max(0, dead * times[t] - moment) : Math.min(1, dead);
  }
}
