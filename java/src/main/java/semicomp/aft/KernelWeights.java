package semicomp.aft;

import java.util.Arrays;
import semicomp.numeric.Vectors;

/** The weights of one transition's residuals in its kernel sums. */
final class KernelWeights {
  /** Each member's case weight. */
  final double[] weights;

  /** The same for those whose exit is an event, else zero. */
  final double[] events;

  /** Case weight times posterior frailty at each exit, and minus that at each entry. */
  final double[] atRisk;

  /** The members whose event has a weight. */
  final int[] withEvent;

  /** Those weights. */
  final double[] eventWeights;

  private final int[] subjects;

  /** From a weight per subject, with every frailty 1. */
  KernelWeights(LogTimeSample transition, double[] subjectWeights) {
    subjects = transition.subjects();
    weights = Vectors.select(subjectWeights, subjects);
    events = new double[weights.length];
    for (int i : transition.events()) {
      events[i] = weights[i];
    }
    withEvent = Arrays.stream(transition.events()).filter(i -> weights[i] != 0).toArray();
    eventWeights = Vectors.select(weights, withEvent);
    atRisk = new double[transition.logTimes().length];
    useFrailties(Vectors.filled(subjectWeights.length, 1));
  }

  /** Takes a posterior mean frailty per subject. */
  void useFrailties(double[] frailties) {
    for (int j = 0; j < weights.length; j++) {
      atRisk[j] = weights[j] * frailties[subjects[j]];
    }
    for (int j = weights.length; j < atRisk.length; j++) {
      atRisk[j] = -atRisk[j - weights.length];
    }
  }
}
