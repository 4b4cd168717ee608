package semicomp.multistate;

import java.util.List;
import java.util.stream.Stream;
import semicomp.cohort.RiskSets;
import semicomp.numeric.Vectors;

/** An estimator that subjects move only by their events and by being at risk. */
public record Counts(List<Events> events, List<AtRisk> atRisk) implements Estimator {
  /** No subject moves it. */
  public static final Counts NONE = new Counts(List.of(), List.of());

  /** By event: its subject, its jump, and its influence on that log jump. */
  record Events(int[] subjects, int[] jumps, double[] influence) {}

  /**
   * By spell: its jumps, its subject, and what it adds to the sum over those at risk. Hazards that
   * share a risk set have equal ones.
   */
  record Exposure(RiskSets.Spans spans, int[] subjects, double[] risks) {}

  /** With each log jump's derivative in that sum. */
  record AtRisk(Exposure exposure, double[] derivatives) {}

  /** Through this and through another. */
  public Counts plus(Counts other) {
    return new Counts(
        Stream.concat(events.stream(), other.events.stream()).toList(),
        Stream.concat(atRisk.stream(), other.atRisk.stream()).toList());
  }

  /** Whether in each risk set the sum of the squared risks is at most so many of the least one. */
  boolean even(double most) {
    for (AtRisk own : atRisk) {
      double least = Double.POSITIVE_INFINITY;
      for (double risk : own.exposure.risks) {
        least = risk > 0 && risk < least ? risk : least;
      }
      if (Vectors.dot(own.exposure.risks, own.exposure.risks) > most * least * least) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void addInfluence(Gradient gradient, double[] influence) {
    double[] byLogJump = gradient.byLogJump();
    for (Events own : events) {
      for (int k = 0; k < own.jumps.length; k++) {
        influence[own.subjects[k]] += own.influence[k] * byLogJump[own.jumps[k]];
      }
    }
    for (AtRisk own : atRisk) {
      double[] running = gradient.work();
      double sum = 0;
      running[0] = 0;
      for (int j = 0; j < gradient.end(); j++) {
        sum += byLogJump[j] * own.derivatives[j];
        running[j + 1] = sum;
      }
      Exposure spells = own.exposure;
      spells.spans.add(running, gradient.end(), spells.risks, spells.subjects, influence);
    }
  }
}
