package semicomp.family;

import java.util.Arrays;
import semicomp.cohort.Transition;

/**
 * Times at which one transition's hazard is needed.
 *
 * @param logs their logs, which are finite even at zero
 * @param pieces where each lies among the knots; empty if the hazard has none in time
 * @param events whether the transition happens then
 */
record Instants(double[] times, double[] logs, int[] pieces, boolean[] events) {
  /** Low enough that every cumulative hazard is zero there. */
  private static final double LOG_ZERO = -1e100;

  static Instants of(Layout layout, Transition transition, double[] times, boolean[] events) {
    double[] logs = new double[times.length];
    for (int j = 0; j < logs.length; j++) {
      logs[j] = times[j] > 0 ? Math.log(times[j]) : LOG_ZERO;
    }
    return new Instants(times, logs, new int[0], events).of(layout, transition, events);
  }

  /** The same times for another transition. */
  Instants of(Layout layout, Transition transition, boolean[] itsEvents) {
    int[] own = new int[layout.family().hasRates() ? times.length : 0];
    Axis axis = layout.axes().get(transition);
    Arrays.setAll(own, j -> axis.piece(times[j]));
    return new Instants(times, logs, own, itsEvents);
  }

  int size() {
    return times.length;
  }
}
