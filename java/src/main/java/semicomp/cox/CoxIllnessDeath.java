package semicomp.cox;

import java.util.Arrays;
import semicomp.numeric.Convergence;
import semicomp.numeric.Vectors;
import semicomp.survival.Cohort;
import semicomp.survival.CoxModel;
import semicomp.survival.CoxSystem;
import semicomp.survival.FrailtyFamily;
import semicomp.survival.GammaFrailty;
import semicomp.survival.Hazard;
import semicomp.survival.IllnessDeath;
import semicomp.survival.Spells;
import semicomp.survival.Ties;
import semicomp.survival.TransitionHazard;

/**
 * Three Cox hazards on the study clock with a shared gamma frailty (Xu, Kalbfleisch and Tai, 2010).
 */
public final class CoxIllnessDeath {
  private static final FrailtyFamily GAMMA = new FrailtyFamily(GammaFrailty::new, 1, 100);

  private final Spells[] spells;
  private final double[][] eventTimes = new double[3][];

  /** Finds the spells, and where each baseline jumps. */
  public CoxIllnessDeath(Cohort cohort) {
    spells = cohort.transitions();
    Arrays.setAll(eventTimes, k -> Vectors.select(cohort.times(), spells[k].eventRanks()));
  }

  /** The models to fit, from each transition's columns, which have a value for every subject. */
  public CoxSystem system(double[][][] covariates, boolean frailty, Convergence convergence) {
    CoxModel[] models = new CoxModel[3];
    Arrays.setAll(
        models, k -> CoxModel.of(spells[k], Vectors.select(covariates[k], spells[k].subject())));
    return new CoxSystem(models, frailty ? GAMMA : FrailtyFamily.NONE, convergence);
  }

  /** The times at which a transition's baseline jumps. */
  public double[] eventTimes(int k) {
    return eventTimes[k];
  }

  /** The three cumulative baseline hazards at the given times. */
  public double[] baselines(double[] parameters, double[] at) {
    Hazard[] hazards = CoxSystem.Parameters.unpack(parameters).hazards();
    double[][] values = new double[3][];
    Arrays.setAll(values, k -> hazards[k].baseline(eventTimes[k], at));
    return Vectors.join(values);
  }

  /** The whole model, for prediction. */
  public IllnessDeath model(double[] packed) {
    CoxSystem.Parameters parameters = CoxSystem.Parameters.unpack(packed);
    TransitionHazard[] hazards = new TransitionHazard[3];
    Arrays.setAll(
        hazards,
        k ->
            new Proportional(
                parameters.hazards()[k], eventTimes[k], parameters.hazards()[k].cumulative()));
    return new IllnessDeath(hazards, new GammaFrailty(parameters.variance()), 0);
  }

  private record Proportional(Hazard hazard, double[] times, double[] cumulative)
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
