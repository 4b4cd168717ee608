package semicomp.family;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Transition;
import semicomp.numeric.Vectors;
import semicomp.prediction.Outcomes;
import semicomp.proportional.WeibullRegression;

/**
 * Who was seen at risk of one transition, and from when to when on its clock. An illness between
 * visits is put midway, which is good enough for scales, knots and starts.
 */
record Stays(int[] subjects, double[] starts, double[] stops, boolean[] events) {
  static Stays of(Outcomes outcomes, Transition transition, Clock clock) {
    boolean after = transition == Transition.DEATH_AFTER;
    int[] subjects =
        IntStream.range(0, outcomes.size()).filter(i -> !after || outcomes.ill()[i]).toArray();
    int size = subjects.length;
    Stays stays = new Stays(subjects, new double[size], new double[size], new boolean[size]);
    for (int j = 0; j < size; j++) {
      int i = subjects[j];
      boolean ill = outcomes.ill()[i];
      double exit = ill ? (outcomes.lastHealthy()[i] + outcomes.onset()[i]) / 2 : outcomes.end()[i];
      double origin = clock == Clock.RESET ? exit : 0;
      stays.starts[j] = after ? exit - origin : outcomes.entry()[i];
      stays.stops[j] = after ? outcomes.end()[i] - origin : exit;
      stays.events[j] = transition == Transition.ILLNESS ? ill : outcomes.dead()[i] && ill == after;
    }
    return stays;
  }

  int size() {
    return subjects.length;
  }

  /** Of a value for each stay, those that end in an event. */
  double[] atEvents(double[] values) {
    return IntStream.range(0, size()).filter(j -> events[j]).mapToDouble(j -> values[j]).toArray();
  }

  /** From a weight per subject, that of each stay's event, or zero. */
  double[] eventWeights(double[] weights) {
    return IntStream.range(0, size())
        .mapToDouble(j -> events[j] ? weights[subjects[j]] : 0)
        .toArray();
  }

  /** The weighted time at risk in each stay. */
  double[] exposures(double[] weights) {
    return IntStream.range(0, size())
        .mapToDouble(j -> weights[subjects[j]] * (stops[j] - starts[j]))
        .toArray();
  }

  /** The log of each exit; one at time zero counts as very early. */
  private double[] logStops() {
    double least = Arrays.stream(stops).filter(stop -> stop > 0).min().orElse(1) / 100;
    return Arrays.stream(stops).map(stop -> Math.log(Math.max(least, stop))).toArray();
  }

  /** The Weibull regression on the stays' columns that ignores delayed entry. */
  WeibullRegression.Fit weibull(double[][] columns, double[] weights) {
    return new WeibullRegression(
            columns, logStops(), Vectors.select(weights, subjects), eventWeights(weights))
        .fit();
  }
}
