package semicomp.marginal;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.Spells;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

/**
 * The three transitions' Cox designs, shared by all threads. The first two have a spell for each
 * subject in order.
 *
 * @param from for each of the ill, the number of times of death after illness before their illness
 * @param to the same through their last time
 * @param byEntry the ill in the order of {@code from}
 * @param byExit the ill in the order of {@code to}
 */
record MarginalDesign(CoxModel[] models, int[] from, int[] to, int[] byEntry, int[] byExit) {
  static MarginalDesign of(Cohort cohort, ByTransition<double[][]> covariates) {
    ByTransition<Spells> spells = cohort.transitions();
    CoxModel[] models =
        ByTransition.of(
                t ->
                    CoxModel.of(
                        spells.get(t), Vectors.select(covariates.get(t), spells.get(t).subject())))
            .list()
            .toArray(new CoxModel[0]);
    Spells ill = spells.deathAfter();
    int[] before = new Events(ill.eventRanks(), new boolean[0]).countsBelow(cohort.times().length);
    int[] from = Arrays.stream(ill.first()).map(rank -> before[rank]).toArray();
    int[] to = Arrays.stream(ill.last()).map(rank -> before[rank + 1]).toArray();
    return new MarginalDesign(
        models,
        from,
        to,
        new Events(from, ill.event()).subjectsByRank(),
        new Events(to, ill.event()).subjectsByRank());
  }

  /**
   * The position among all coefficients of a transition's first; that of a fourth is their number.
   */
  int start(int k) {
    return Arrays.stream(models, 0, k).mapToInt(model -> model.design().width()).sum();
  }

  /** One transition's part of all coefficients. */
  double[] block(double[] coefficients, int k) {
    return Arrays.copyOfRange(coefficients, start(k), start(k + 1));
  }

  /** All coefficients of the scaled columns. */
  double[] coefficients(CoxSystem.Parameters fitted) {
    return Vectors.join(
        IntStream.range(0, 3)
            .mapToObj(k -> models[k].scaling().fromUser(fitted.hazards()[k].coefficients()))
            .toArray(double[][]::new));
  }
}
