package semicomp.natural;

import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Cohort;
import semicomp.cohort.Spells;
import semicomp.cohort.TransitionShares;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Newton;
import semicomp.numeric.Ridge;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.ProportionalHazard;

/**
 * The robust estimator's Cox models. Each arm has five hazards: the three transitions, and
 * censoring of the healthy and of the ill. The last two share their coefficients, so there are four
 * models.
 */
final class WorkingModels {
  static final int ILLNESS = 0;
  static final int DEATH = 1;
  static final int DEATH_AFTER = 2;
  static final int CENSORING = 3;
  static final int HAZARDS = 5;
  static final int MODELS = 4;

  private static final double PRIOR_SD = 2.5;

  private final Cohort cohort;
  private final double[][] covariates;
  private final List<Spells> spells;

  /**
   * One arm's hazard.
   *
   * @param pooled its risk sets and shares without covariates
   * @param jumps at each rank, at the covariates' means; infinite where all at risk have the event
   * @param ratios each subject's, against those means
   */
  record Hazard(TransitionShares pooled, double[] jumps, double[] ratios) {}

  WorkingModels(Cohort cohort, double[][] covariates) {
    this.cohort = cohort;
    this.covariates = covariates;
    ByTransition<Spells> transitions = cohort.transitions();
    spells =
        List.of(
            transitions.illness(),
            transitions.death(),
            transitions.deathAfter(),
            censoring(transitions.death(), false),
            censoring(transitions.deathAfter(), true));
  }

  /** Censoring falls after the deaths at its time. */
  private Spells censoring(Spells deaths, boolean ill) {
    Spells.Builder builder = new Spells.Builder(deaths.size());
    for (int r = 0; r < deaths.size(); r++) {
      int i = deaths.subject()[r];
      boolean dies = deaths.event()[r];
      builder.add(
          i,
          deaths.first()[r],
          deaths.last()[r] - (dies ? 1 : 0),
          !dies && cohort.illness().seen()[i] == ill);
    }
    return builder.build();
  }

  private TransitionShares shares(int hazard, int arm, double[] weights) {
    return new TransitionShares(
        spells.get(hazard), cohort.times().length, cohort.arm(), arm, weights);
  }

  /** By weighted mean and standard deviation, with the divisor n. */
  private Scaling scaling(double[] weights) {
    Scaling sample = Scaling.standard(covariates, weights);
    Vectors.scale(sample.scale(), Math.sqrt(1 - 1. / weights.length));
    return sample;
  }

  /** The coefficients on the user's scale, by arm, then model, then column. */
  Estimate<double[]> fit(double[] weights, Convergence convergence) {
    Scaling scaling = scaling(weights);
    double[][] scaled = scaling.apply(covariates);
    double[][] coefficients = new double[2 * MODELS][];
    Status status = Status.CONVERGED;
    for (int m = 0; m < coefficients.length; m++) {
      Spells own = informative(m % MODELS, m / MODELS, weights);
      CoxLikelihood likelihood =
          new CoxLikelihood(CoxDesign.of(own, Vectors.select(scaled, own.subject())));
      likelihood.weigh(Vectors.select(weights, own.subject()));
      Newton.Maximum top =
          Newton.maximise(
              new Ridge(likelihood, 1 / (PRIOR_SD * PRIOR_SD)),
              new double[scaled.length],
              convergence);
      coefficients[m] = scaling.toUser(top.point());
      status = status.and(top.status());
    }
    return new Estimate<>(new double[0], Vectors.join(coefficients), status);
  }

  /**
   * A model's spells in one arm, with two baselines laid end to end. A time at which all at risk
   * have the event, as at a common end of follow-up, says nothing of the coefficients, and is left
   * out.
   */
  private Spells informative(int model, int arm, double[] weights) {
    Spells.Builder builder = new Spells.Builder(2 * cohort.size());
    for (int hazard = model; hazard < (model == CENSORING ? HAZARDS : model + 1); hazard++) {
      Spells own = spells.get(hazard);
      double[] share = shares(hazard, arm, weights).share;
      int offset = (hazard - model) * (cohort.times().length + 1);
      for (int r = 0; r < own.size(); r++) {
        int i = own.subject()[r];
        int last = own.last()[r];
        if (cohort.arm()[i] == arm && weights[i] > 0 && own.first()[r] <= last) {
          builder.add(i, offset + own.first()[r], offset + last, own.event()[r] && share[last] < 1);
        }
      }
    }
    return builder.build();
  }

  /** The fitted hazards, by arm and then as numbered here. */
  Hazard[] hazards(double[] coefficients, double[] weights) {
    double[] centre = scaling(weights).centre();
    Hazard[] hazards = new Hazard[2 * HAZARDS];
    for (int d = 0; d < hazards.length; d++) {
      int arm = d / HAZARDS;
      int at = (arm * MODELS + Math.min(CENSORING, d % HAZARDS)) * centre.length;
      double[] slopes = Arrays.copyOfRange(coefficients, at, at + centre.length);
      double[] ratios =
          new ProportionalHazard(centre, slopes, new double[0])
              .predictor(covariates, weights.length);
      Arrays.setAll(ratios, i -> Math.exp(Math.max(-300, Math.min(300, ratios[i]))));
      double[] risks = new double[weights.length];
      Vectors.multiply(weights, ratios, risks, 0, risks.length);
      TransitionShares pooled = shares(d % HAZARDS, arm, weights);
      double[] jumps = shares(d % HAZARDS, arm, risks).atRisk;
      Arrays.setAll(
          jumps,
          j ->
              pooled.share[j] == 0
                  ? 0
                  : -Math.log1p(-pooled.share[j]) * pooled.atRisk[j] / jumps[j]);
      hazards[d] = new Hazard(pooled, jumps, ratios);
    }
    return hazards;
  }
}
