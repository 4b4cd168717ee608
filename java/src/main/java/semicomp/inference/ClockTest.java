package semicomp.inference;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Episodes;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.Spells;
import semicomp.cohort.Ties;
import semicomp.cohort.TimedSpells;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.TransitionModels;
import semicomp.numeric.Convergence;
import semicomp.numeric.Newton;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;
import semicomp.proportional.TieRule;

/**
 * Tests whether death after illness, on a clock, still depends on when the illness came. The term
 * that is tested is the rank of the time of illness.
 *
 * @param covariates of each transition in every row, without any function of the time of illness
 * @param levels of each transition's baseline
 * @param clusters present if variances must be sandwiches
 */
public record ClockTest(
    Cohort cohort,
    Episodes episodes,
    ByTransition<double[][]> covariates,
    ByTransition<Levels> levels,
    double[] weights,
    Optional<Clusters> clusters,
    Convergence convergence) {
  /** Who is followed beyond their illness. */
  private boolean[] followed() {
    boolean[] followed = new boolean[cohort.size()];
    for (int i = 0; i < followed.length; i++) {
      followed[i] =
          cohort.illness().seen()[i] && cohort.death().rank()[i] > cohort.illness().rank()[i];
    }
    return followed;
  }

  /**
   * The covariates of death after illness, and then the mean rank of the onset among those flagged.
   */
  private double[][] withRank(boolean[] among) {
    int[] onsets = cohort.illness().rank();
    int[] below = new int[cohort.times().length + 1];
    IntStream.range(0, among.length).filter(i -> among[i]).forEach(i -> below[onsets[i] + 1]++);
    for (int j = 1; j < below.length; j++) {
      below[j] += below[j - 1];
    }
    double[][] columns = Arrays.copyOf(covariates.deathAfter(), covariates.deathAfter().length + 1);
    columns[columns.length - 1] =
        episodes.repeated(
            Arrays.stream(onsets).mapToDouble(j -> (below[j] + below[j + 1] + 1) / 2.).toArray());
    return columns;
  }

  /** The chi-square of the score test, with Breslow's ties; NaN if the data cannot give one. */
  public double score(Clock clock) {
    boolean[] followed = followed();
    TimedSpells all = cohort.transitions(clock).deathAfter();
    int afterZero = Ties.countThrough(all.times(), 0);
    Spells.Builder builder = new Spells.Builder(all.spells().size());
    for (int r = 0; r < all.spells().size(); r++) {
      int i = all.spells().subject()[r];
      int after = clock == Clock.RESET ? afterZero : cohort.illness().rank()[i] + 1;
      if (followed[i] && after <= all.spells().last()[r]) {
        builder.add(
            i,
            Math.max(after, all.spells().first()[r]),
            all.spells().last()[r],
            all.spells().event()[r]);
      }
    }
    TimedSpells pieces = episodes.cut(new TimedSpells(builder.build(), all.times(), clock), cohort);
    Spells spells =
        episodes.bySubject(new JumpTimes(pieces, levels.deathAfter()).place(pieces.spells()));
    double[][] columns =
        CoxModel.of(spells, Vectors.select(withRank(followed), pieces.spells().subject()))
            .design()
            .columns();
    int last = columns.length - 1;
    Newton.Maximum top =
        Newton.maximise(
            weighed(spells, Arrays.copyOf(columns, last)), new double[last], convergence);
    CoxLikelihood full = weighed(spells, columns);
    full.moveTo(Arrays.copyOf(top.point(), last + 1));
    CoxStep step = CoxStep.of(full, spells, clusters);
    return top.status() == Status.CONVERGED
        ? Math.pow(step.steps()[last] / step.errors()[last], 2)
        : Double.NaN;
  }

  private CoxLikelihood weighed(Spells spells, double[][] columns) {
    CoxLikelihood likelihood = new CoxLikelihood(CoxDesign.of(spells, columns));
    likelihood.weigh(Vectors.select(weights, spells.subject()));
    return likelihood;
  }

  /**
   * The chi-square for adding the rank to a model with a frailty, which the score test would take
   * for a wrong clock: the likelihood ratio, or Wald's under weights or clusters.
   */
  public double withFrailty(Clock clock, FrailtyFamily family) {
    TransitionModels models = new TransitionModels(cohort, clock, levels, episodes, Causes.ONE);
    ByTransition<double[][]> ranked =
        new ByTransition<>(
            covariates.illness(), covariates.death(), withRank(cohort.illness().seen()));
    CoxSystem larger = models.system(ranked, family, TieRule.BRESLOW, convergence);
    CoxSystem.Fit with = larger.fit(weights);
    int last = with.coefficients().length - 1;
    if (with.status() != Status.CONVERGED || !Double.isFinite(with.coefficients()[last])) {
      return Double.NaN;
    }
    if (clusters.isPresent()) {
      double[] covariance =
          CoxVariance.of(larger, with.parameters(), weights, clusters).covariance(last + 2);
      return Math.pow(with.coefficients()[last], 2) / covariance[last * (last + 2) + last];
    }
    CoxSystem.Fit without =
        models.system(covariates, family, TieRule.BRESLOW, convergence).fit(weights);
    return without.status() == Status.CONVERGED
        ? Math.max(0, 2 * (with.logLikelihood() - without.logLikelihood()))
        : Double.NaN;
  }
}
