package semicomp.prediction;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Observation;
import semicomp.numeric.Cancellation;

/**
 * How far some probabilities could be off because nobody was at risk of a transition when they
 * needed its hazard. Those healthy at the start are followed twice, with that hazard as zero and
 * with the stand-in of {@link Observation}, and the two results are compared.
 */
public final class HiddenRisk {
  private final ByTransition<Observation> observed;
  private final Clock clock;
  private final boolean states;

  /** The start, and then the later edges of the study clock's periods. */
  private final double[] times;

  /** By time, the weighted sum of the differences, and each transition's part in them. */
  private final double[] hidden;

  private final ByTransition<double[]> blame;

  /**
   * The first time at which the difference passes a margin; infinity if it never does.
   *
   * @param transition the number from 0 of the one that is most to blame by then
   */
  public record Crossing(double time, int transition) {}

  /** With {@code states}, the chance of being healthy counts as well as that of being dead. */
  public HiddenRisk(ByTransition<Observation> observed, Clock clock, double from, boolean states) {
    this.observed = observed;
    this.clock = clock;
    this.states = states;
    double[] later = Arrays.stream(observed.illness().edges()).filter(t -> t > from).toArray();
    times = new double[later.length + 1];
    times[0] = from;
    System.arraycopy(later, 0, times, 1, later.length);
    hidden = new double[times.length];
    blame = ByTransition.of(t -> new double[times.length]);
  }

  /** Adds a share of the population, whose transitions follow the given groups. */
  public void add(ByTransition<Integer> groups, double weight) {
    Cancellation.check();
    Observation after = observed.deathAfter();
    int group = groups.deathAfter();
    ByTransition<double[]> seen =
        ByTransition.of(t -> steps(time -> observed.get(t).seen(groups.get(t), time)));
    ByTransition<double[]> unseen =
        ByTransition.of(t -> steps(time -> observed.get(t).unseen(groups.get(t), time)));
    // The first of each pair takes an unknown hazard as zero.
    double[] healthy = {1, 1};
    double[] ill = new double[2];
    double[][] fallen = new double[2][times.length];
    for (int c = 1; c < times.length; c++) {
      blame.illness()[c] -= weight * healthy[1] * Math.expm1(-unseen.illness()[c]);
      blame.death()[c] -= weight * healthy[1] * Math.expm1(-unseen.death()[c]);
      double lostIll = 0;
      for (int k = 0; k < 2; k++) {
        healthy[k] *= Math.exp(-k * unseen.death()[c]);
        fallen[k][c] = -healthy[k] * Math.expm1(-seen.illness()[c] - k * unseen.illness()[c]);
        healthy[k] = (healthy[k] - fallen[k][c]) * Math.exp(-seen.death()[c]);
        if (clock == Clock.STUDY) {
          lostIll = -ill[k] * Math.expm1(-k * unseen.deathAfter()[c]);
          ill[k] = (ill[k] - lostIll + fallen[k][c]) * Math.exp(-seen.deathAfter()[c]);
        }
      }
      double fewerIll = ill[0] - ill[1];
      // Only the earliest illnesses can have outlasted the longest time that anyone was seen ill.
      for (int s = 1; s <= c && clock == Clock.RESET; s++) {
        double lost = -Math.expm1(-after.unseen(group, times[c] - times[s]));
        if (lost == 0 && healthy[0] == healthy[1]) {
          break;
        }
        double alive = Math.exp(-after.seen(group, times[c] - times[s]));
        fewerIll += alive * (fallen[0][s] - fallen[1][s] * (1 - lost));
        lostIll += alive * fallen[1][s] * lost;
      }
      double[] ofIll = blame.deathAfter();
      ofIll[c] += weight * lostIll;
      if (clock == Clock.RESET && c + 1 < times.length) {
        ofIll[c + 1] -= weight * lostIll;
      }
      double fewerHealthy = healthy[0] - healthy[1];
      hidden[c] += weight * Math.max(Math.abs(fewerHealthy + fewerIll), states ? fewerHealthy : 0);
    }
  }

  /**
   * Adds a share of the population that dies as one group does, but of whom as many are ill as in
   * another group's own world. It needs the study clock.
   */
  public void addByPrevalence(int source, int deaths, double weight) {
    ByTransition<double[]> own = observed.map(each -> steps(time -> each.seen(source, time)));
    ByTransition<double[]> seen = observed.map(each -> steps(time -> each.seen(deaths, time)));
    ByTransition<double[]> unseen = observed.map(each -> steps(time -> each.unseen(deaths, time)));
    double prevalence = 0;
    double[] alive = {1, 1};
    for (int c = 1; c < times.length; c++) {
      prevalence -= (1 - prevalence) * Math.expm1(-own.illness()[c]);
      blame.death()[c] -= weight * alive[1] * (1 - prevalence) * Math.expm1(-unseen.death()[c]);
      blame.deathAfter()[c] -= weight * alive[1] * prevalence * Math.expm1(-unseen.deathAfter()[c]);
      for (int k = 0; k < 2; k++) {
        alive[k] *=
            (1 - prevalence) * Math.exp(-seen.death()[c] - k * unseen.death()[c])
                + prevalence * Math.exp(-seen.deathAfter()[c] - k * unseen.deathAfter()[c]);
      }
      hidden[c] += weight * (alive[0] - alive[1]);
      double ill = prevalence * Math.exp(-own.deathAfter()[c]);
      prevalence = ill / (ill + (1 - prevalence) * Math.exp(-own.death()[c]));
    }
  }

  private double[] steps(DoubleUnaryOperator cumulative) {
    double[] steps = Arrays.stream(times).map(cumulative).toArray();
    for (int c = steps.length - 1; c > 0; c--) {
      steps[c] -= steps[c - 1];
    }
    return steps;
  }

  /** Where the shares that were added first hide more than a margin. */
  public Crossing crossing(double margin) {
    for (int c = 1; c < times.length; c++) {
      if (hidden[c] > margin) {
        int count = c + 1;
        double[] totals = blame.join(own -> new double[] {Arrays.stream(own, 0, count).sum()});
        int worst = totals[1] > totals[0] ? 1 : 0;
        double part = (margin - hidden[c - 1]) / (hidden[c] - hidden[c - 1]);
        return new Crossing(
            times[c - 1] + part * (times[c] - times[c - 1]), totals[2] > totals[worst] ? 2 : worst);
      }
    }
    return new Crossing(Double.POSITIVE_INFINITY, 0);
  }
}
