package semicomp.natural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.inference.Estimate;
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.CoxEstimator;
import semicomp.multistate.Estimated;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Increments;
import semicomp.numeric.Convergence;
import semicomp.numeric.Newton;
import semicomp.numeric.Ridge;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.ProportionalHazard;
import semicomp.proportional.TieRule;

/**
 * The robust estimator's Cox models (docs/methods.md, section 7). Each arm has the hazards of
 * {@link IllnessDeathStates}. The two of censoring share their coefficients, so there is one model
 * fewer.
 */
final class WorkingModels {
  private static final double PRIOR_SD = 2.5;

  final AalenJohansen pooled;
  final double[][] covariates;
  final int arms;
  final Causes causes;

  /** The numbers of an arm's hazards, without those of censoring and with them. */
  final int transitions;

  final int perArm;

  WorkingModels(AalenJohansen pooled, Causes causes, double[][] covariates, int arms) {
    this.causes = causes;
    transitions = IllnessDeathStates.transitions(causes);
    perArm = transitions + 2;
    this.arms = arms;
    this.pooled = pooled;
    this.covariates = covariates;
  }

  private int models() {
    return transitions + 1;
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
    double[][] coefficients = new double[arms * models()][];
    Status status = Status.CONVERGED;
    for (int m = 0; m < coefficients.length; m++) {
      int first = m / models() * perArm + m % models();
      Spells own = informative(first, first + (m % models() == transitions ? 1 : 0), weights);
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
   * The spells of some hazards, with their baselines laid end to end. A time at which all at risk
   * have the event, as at a common end of follow-up, says nothing of the coefficients.
   */
  private Spells informative(int first, int last, double[] weights) {
    Spells.Builder builder =
        new Spells.Builder(pooled.subjects(first).length + pooled.subjects(last).length);
    for (int h = first, offset = 0; h <= last; offset += pooled.sets(h++).size()) {
      RiskSets sets = pooled.sets(h);
      Increments increments = pooled.increments(h, weights);
      int[] subjects = pooled.subjects(h);
      for (int r = 0; r < subjects.length; r++) {
        int end = sets.lastTime(r);
        if (weights[subjects[r]] > 0 && end >= 0) {
          builder.add(
              subjects[r],
              offset + sets.firstTime(r),
              offset + end,
              sets.spells().event()[r] && increments.shares()[end] < 1);
        }
      }
    }
    return builder.build();
  }

  /** The hazards at some coefficients: the pooled jumps, over the mean ratio of those at risk. */
  FittedModel hazards(FittedModel plain, double[] coefficients, double[] weights) {
    double[] centre = scaling(weights).centre();
    List<Hazard> hazards = new ArrayList<>();
    for (int h = 0; h < arms * perArm; h++) {
      int at = (h / perArm * models() + Math.min(transitions, h % perArm)) * centre.length;
      double[] jumps = plain.hazards().get(h).fitted().jumps().clone();
      ProportionalHazard fitted =
          new ProportionalHazard(
              centre, Arrays.copyOfRange(coefficients, at, at + centre.length), jumps);
      int[] subjects = pooled.subjects(h);
      double[] risks = fitted.predictor(Vectors.select(covariates, subjects), subjects.length);
      Arrays.setAll(
          risks, r -> weights[subjects[r]] * Math.exp(Math.max(-300, Math.min(300, risks[r]))));
      double[] atRisk = new double[jumps.length];
      double[] heads = new double[jumps.length];
      pooled.sets(h).sumAtRisk(Vectors.select(weights, subjects), heads, false);
      pooled
          .sets(h)
          .sumAtRisk(risks, atRisk, Vectors.maxAbs(risks) > 1e4 * Vectors.maxAbs(weights));
      Arrays.setAll(jumps, j -> jumps[j] == 0 ? 0 : jumps[j] * heads[j] / atRisk[j]);
      hazards.add(new Hazard(pooled.times(h), fitted));
    }
    return new FittedModel(plain.states(), hazards);
  }

  /**
   * The models of the transitions alone. Their estimators are those of plain Cox models, which
   * leave out the slight pull of the prior.
   */
  Estimated transitions(double[] coefficients, double[] weights) {
    List<Hazard> all = hazards(pooled.fit(weights).model(), coefficients, weights).hazards();
    List<Integer> kept =
        IntStream.range(0, all.size()).filter(h -> h % perArm < transitions).boxed().toList();
    return new Estimated(
        new FittedModel(
            IllnessDeathStates.model(Clock.STUDY, false, false, causes),
            kept.stream().map(all::get).toList()),
        () ->
            kept.stream()
                .map(
                    h ->
                        new CoxEstimator(
                                pooled.coxModel(h, covariates),
                                all.get(h).fitted(),
                                pooled.subjects(h),
                                weights,
                                TieRule.BRESLOW)
                            .of(true))
                .toList());
  }
}
