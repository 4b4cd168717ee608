package semicomp.aft;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.survival.Cohort;
import semicomp.survival.Spells;

/** The three transitions of a cohort, with their scalings and bandwidths, shared by all threads. */
public final class AftDesign {
  /** The smoothing of the baseline hazards, whatever that of the coefficients. */
  static final double HAZARD_SMOOTHING = 0.01;

  final Transition[] transitions = new Transition[3];
  final Scaling[] scalings = new Scaling[3];

  /** At a smoothing of 1. */
  final Transition.Bandwidths[] bandwidths = new Transition.Bandwidths[3];

  /** By transition, the positions of the user's columns that are not aliased. */
  final int[][] kept = new int[3][];

  /** Each subject's number of events. */
  final int[] events;

  final boolean[] fellIll;

  private final double lead;

  /** From each transition's columns, which have a value for every subject, and sampling weights. */
  public AftDesign(Cohort cohort, double[][][] covariates, double[] weights) {
    double[] times = cohort.times();
    lead =
        IntStream.range(0, times.length)
                .mapToDouble(j -> times[j] - (j == 0 ? 0 : times[j - 1]))
                .min()
                .orElse(0)
            / 2;
    events = new int[cohort.size()];
    fellIll = cohort.illness().seen();
    Spells[] all = cohort.transitions();
    for (int k = 0; k < 3; k++) {
      Spells spells = all[k];
      int[] subjects = spells.subject();
      int[] ended = IntStream.range(0, subjects.length).filter(j -> spells.event()[j]).toArray();
      Arrays.stream(ended).forEach(j -> events[subjects[j]]++);
      double[] own = Vectors.select(weights, subjects);
      double[][] raw = Vectors.select(covariates[k], subjects);
      scalings[k] = Scaling.robust(raw);
      double[][] columns = scalings[k].apply(raw);
      // At zero coefficients, a logistic model's information is the columns' cross-product.
      boolean[] aliased =
          Newton.aliased(
              new Logit(Logit.withIntercept(columns, own.length), own, new double[][] {own}));
      kept[k] = IntStream.range(0, columns.length).filter(a -> !aliased[a + 1]).toArray();
      double[][] used = Arrays.stream(kept[k]).mapToObj(a -> columns[a]).toArray(double[][]::new);
      transitions[k] = new Transition(subjects, logTimes(cohort, subjects, k == 2), ended, used);
      bandwidths[k] = transitions[k].bandwidths(own);
    }
  }

  private double[] logTimes(Cohort cohort, int[] subjects, boolean ill) {
    double[] logs = new double[subjects.length * (ill ? 2 : 1)];
    for (int j = 0; j < subjects.length; j++) {
      double onset = cohort.times()[cohort.illness().rank()[subjects[j]]];
      double end = cohort.times()[cohort.death().rank()[subjects[j]]];
      logs[j] = Math.log(ill ? end : onset);
      if (ill) {
        logs[subjects.length + j] = Math.log(onset == end ? onset - lead : onset);
      }
    }
    return logs;
  }

  /** How much earlier someone enters who falls ill at their last time: half the smallest gap. */
  double lead() {
    return lead;
  }

  /** A transition's coefficients on the user's scale, 0 where aliased. */
  double[] toUser(int k, double[] point) {
    double[] all = new double[scalings[k].scale().length];
    for (int a = 0; a < point.length; a++) {
      all[kept[k][a]] = point[a];
    }
    return scalings[k].toUser(all);
  }

  /** Undoes {@link #toUser}. */
  double[] fromUser(int k, double[] coefficients) {
    return Vectors.select(scalings[k].fromUser(coefficients), kept[k]);
  }

  HazardSmoother smoother(int k, double smoothing) {
    return new HazardSmoother(bandwidths[k].times(smoothing));
  }
}
