package semicomp.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.cohort.Ties;
import semicomp.inference.RandomStream;
import semicomp.prediction.Outcomes;

/**
 * A cohort's own subjects, drawn by their weights. Whoever was censored keeps that time. Whoever
 * died gets a later one from the reverse Kaplan-Meier curve of their group (Davison and Hinkley,
 * 1997, algorithm 3.1). That runs on the study's clock or from entry, whichever the times of
 * censoring vary less on.
 */
public final class Resampling implements Enrolment {
  private final Cohort cohort;
  private final Outcomes seen;
  private final int[] levels;
  private final Levels groups;
  private final boolean randomized;
  private final double[] totals;
  private final boolean sinceEntry;
  private final List<Cumulative> censoring;

  /**
   * With each subject's level of a confounder at entry. If randomized they go to two arms in turn,
   * and else keep their own.
   */
  public Resampling(
      Cohort cohort, double[] weights, Levels groups, int[] levels, boolean randomized) {
    this.randomized = randomized;
    this.cohort = cohort;
    this.groups = groups;
    this.levels = levels;
    seen = Outcomes.of(cohort);
    sinceEntry = !(spread(i -> seen.end()[i]) < spread(i -> seen.end()[i] - seen.entry()[i]));
    totals = weights.clone();
    IntStream.range(1, totals.length).forEach(i -> totals[i] += totals[i - 1]);
    IntStream.Builder[] members = new IntStream.Builder[groups.count()];
    Arrays.setAll(members, g -> IntStream.builder());
    IntStream.range(0, weights.length).forEach(i -> members[groups.of()[i]].add(i));
    censoring =
        Arrays.stream(members).map(own -> reversed(own.build().toArray(), weights)).toList();
  }

  /** The variance of a time among the censored. */
  private double spread(IntToDoubleFunction time) {
    return StatUtils.populationVariance(
        IntStream.range(0, cohort.size()).filter(i -> !seen.dead()[i]).mapToDouble(time).toArray());
  }

  private double origin(int subject) {
    return sinceEntry ? seen.entry()[subject] : 0;
  }

  private double followed(int subject) {
    return seen.end()[subject] - origin(subject);
  }

  /** Deaths come first at a tied time, and the longest follow-up ends everyone's. */
  private Cumulative reversed(int[] members, double[] weights) {
    double[] times =
        Arrays.stream(members).mapToDouble(this::followed).sorted().distinct().toArray();
    double[] leaving = new double[times.length];
    double[] jumps = new double[times.length];
    double[] absent = new double[times.length];
    for (int i : members) {
      int before =
          sinceEntry || seen.entry()[i] == 0 ? 0 : Ties.countThrough(times, seen.entry()[i]);
      if (before > 0) {
        absent[before - 1] += weights[i];
      }
      int j = Arrays.binarySearch(times, followed(i));
      leaving[j] += weights[i];
      jumps[j] += seen.dead()[i] ? 0 : weights[i];
    }
    double later = 0;
    for (int j = times.length - 1; j >= 0; j--) {
      later -= absent[j];
      jumps[j] =
          later <= 1e-9 * absent[j] ? Double.POSITIVE_INFINITY : Math.log1p(jumps[j] / later);
      later += leaving[j];
    }
    return Cumulative.steps(times, jumps);
  }

  @Override
  public Entrant draw(int number, RandomStream random) {
    int found = Arrays.binarySearch(totals, random.uniform() * totals[totals.length - 1]);
    int i = found >= 0 ? found : -found - 1;
    double entry = seen.entry()[i];
    double end =
        seen.dead()[i]
            ? origin(i)
                + censoring.get(groups.of()[i]).reach(followed(i), true, random.exponential())
            : seen.end()[i];
    int arm = randomized ? number % 2 : cohort.arm()[i];
    return new Entrant(
        i + arm * totals.length,
        arm,
        entry,
        cohort.illAtEntry(i) ? seen.onset()[i] : Double.POSITIVE_INFINITY,
        levels[i],
        Math.min(end, cohort.times()[cohort.times().length - 1]));
  }
}
