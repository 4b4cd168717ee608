package semicomp.cox;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Spells;
import semicomp.cohort.Ties;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Convergence;
import semicomp.numeric.Vectors;
import semicomp.prediction.IllnessDeath;
import semicomp.prediction.TransitionHazard;
import semicomp.proportional.CoxModel;
import semicomp.proportional.ProportionalHazard;

/**
 * Three Cox hazards on the study clock with a shared gamma frailty (Xu, Kalbfleisch and Tai, 2010).
 */
final class CoxIllnessDeath {
  private static final FrailtyFamily GAMMA = new FrailtyFamily(GammaFrailty::new, 1, 100);

  /** A system's models are the transitions, in order. */
  private static final ByTransition<Integer> POSITION = new ByTransition<>(0, 1, 2);

  private final ByTransition<Spells> spells;
  private final ByTransition<double[]> eventTimes;

  /** Finds the spells, and where each baseline jumps. */
  CoxIllnessDeath(Cohort cohort) {
    spells = cohort.transitions();
    eventTimes = spells.map(own -> Vectors.select(cohort.times(), own.eventRanks()));
  }

  /** The models to fit, from each transition's columns, which have a value for every subject. */
  CoxSystem system(ByTransition<double[][]> covariates, boolean frailty, Convergence convergence) {
    ByTransition<CoxModel> models =
        ByTransition.of(
            t ->
                CoxModel.of(
                    spells.get(t), Vectors.select(covariates.get(t), spells.get(t).subject())));
    return new CoxSystem(
        models.list().toArray(new CoxModel[0]), frailty ? GAMMA : FrailtyFamily.NONE, convergence);
  }

  /** The three cumulative baseline hazards at the given times. */
  double[] baselines(CoxSystem.Parameters parameters, double[] at) {
    return ByTransition.NAMES.join(
        t -> parameters.hazards()[POSITION.get(t)].baseline(eventTimes.get(t), at));
  }

  /** Their variances. */
  double[] baselineVariances(CoxVariance variance, double[] at) {
    return ByTransition.NAMES.join(
        t ->
            Arrays.stream(at)
                .map(
                    time ->
                        variance.baselineVariance(
                            POSITION.get(t), Ties.countThrough(eventTimes.get(t), time)))
                .toArray());
  }

  /** The whole model, for prediction. */
  IllnessDeath model(CoxSystem.Parameters parameters) {
    ByTransition<TransitionHazard> hazards =
        ByTransition.of(
            t -> {
              ProportionalHazard hazard = parameters.hazards()[POSITION.get(t)];
              return new Proportional(hazard, eventTimes.get(t), hazard.cumulative());
            });
    return new IllnessDeath(hazards, new GammaFrailty(parameters.variance()), 0);
  }

  private record Proportional(ProportionalHazard hazard, double[] times, double[] cumulative)
      implements TransitionHazard {
    @Override
    public double[] predictor(double[][] columns, int rows) {
      return hazard.predictor(columns, rows);
    }

    @Override
    public double through(double time, double predictor) {
      return cumulative[Ties.countThrough(times, time)] * Math.exp(Math.min(300, predictor));
    }

    @Override
    public double before(double time, double predictor) {
      return cumulative[Ties.countBefore(times, time)] * Math.exp(Math.min(300, predictor));
    }
  }
}
