package semicomp.interventional;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.Spells;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

/**
 * Subjects whose confounder is a level that is measured at the start and at common visits. A visit
 * falls after everything else at its time.
 *
 * @param levels by period, the first of which runs until the first visit, each subject's level from
 *     0
 * @param count the number of levels
 */
record VisitHistories(Cohort cohort, double[] visits, int[][] levels, int count) {
  static final int ILLNESS = 0;
  static final int DEATH = 1;

  /** The first rank of a period; for one past the last, the number of ranks. */
  private int start(int period) {
    return period == 0
        ? 0
        : period > visits.length ? cohort.times().length : cohort.firstAfter(visits[period - 1]);
  }

  /** An arm's Cox model, on the covariates, the levels but the first and, for death, being ill. */
  CoxModel model(int process, int arm, double[][] covariates) {
    Events own = process == ILLNESS ? cohort.illness() : cohort.death();
    int[] starts = IntStream.rangeClosed(0, visits.length + 1).map(this::start).toArray();
    Spells.Builder builder = new Spells.Builder(cohort.size() * (visits.length + 2));
    IntStream.Builder states = IntStream.builder();
    for (int i = 0; i < cohort.size(); i++) {
      int onset =
          process == DEATH && cohort.illness().seen()[i]
              ? cohort.illness().rank()[i]
              : Integer.MAX_VALUE;
      for (int first = 0, period = 0; cohort.arm()[i] == arm && first <= own.rank()[i]; ) {
        while (starts[period + 1] <= first) {
          period++;
        }
        int next =
            Math.min(
                Math.min(starts[period + 1], own.rank()[i] + 1),
                onset > first ? onset : Integer.MAX_VALUE);
        builder.add(i, first, next - 1, own.seen()[i] && next > own.rank()[i]);
        states.add(levels[period][i] + (first >= onset ? count : 0));
        first = next;
      }
    }
    Spells spells = builder.build();
    return CoxModel.of(
        spells,
        withStates(
            Vectors.select(covariates, spells.subject()),
            states.build().toArray(),
            process == DEATH));
  }

  /**
   * Some columns, then an indicator of each level but the first, and then one of being ill if
   * wanted.
   */
  private double[][] withStates(double[][] columns, int[] states, boolean withIllness) {
    double[][] all = Arrays.copyOf(columns, columns.length + count - (withIllness ? 0 : 1));
    for (int a = columns.length; a < all.length; a++) {
      int level = a - columns.length + 1;
      all[a] =
          Arrays.stream(states)
              .mapToDouble(
                  state -> (level < count ? state % count == level : state >= count) ? 1 : 0)
              .toArray();
    }
    return all;
  }

  /**
   * The data of a logistic model: one row for each subject and visit.
   *
   * @param columns the visits but the first, the covariates, and the state before the visit
   */
  record Measurements(int[] subjects, double[][] columns, double[] above) {}

  /** An arm's measurements that reach a level, and whether each is above it. */
  Measurements reaching(int level, int arm, double[][] covariates) {
    int size = cohort.size();
    int[] starts = IntStream.rangeClosed(0, visits.length).map(this::start).toArray();
    int[] cells =
        IntStream.range(size, size * (visits.length + 1))
            .filter(
                c ->
                    cohort.arm()[c % size] == arm
                        && cohort.death().rank()[c % size] >= starts[c / size]
                        && levels[c / size][c % size] >= level)
            .toArray();
    int[] subjects = Arrays.stream(cells).map(c -> c % size).toArray();
    double[][] columns = new double[visits.length - 1 + covariates.length][];
    Arrays.setAll(
        columns,
        a ->
            a < visits.length - 1
                ? Arrays.stream(cells).mapToDouble(c -> c / size == a + 2 ? 1 : 0).toArray()
                : Vectors.select(covariates[a - visits.length + 1], subjects));
    int[] states =
        Arrays.stream(cells)
            .map(
                c ->
                    levels[c / size - 1][c % size]
                        + (cohort.illness().seen()[c % size]
                                && cohort.illness().rank()[c % size] < starts[c / size]
                            ? count
                            : 0))
            .toArray();
    return new Measurements(
        subjects,
        withStates(columns, states, true),
        Arrays.stream(cells)
            .mapToDouble(c -> levels[c / size][c % size] > level ? 1 : 0)
            .toArray());
  }

  /** Where an arm's baseline jumps. */
  double[] jumpTimes(int process, int arm) {
    Events own = process == ILLNESS ? cohort.illness() : cohort.death();
    return Vectors.select(cohort.times(), own.distinctRanks(i -> cohort.arm()[i] == arm));
  }
}
