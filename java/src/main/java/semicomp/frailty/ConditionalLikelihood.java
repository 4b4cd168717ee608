package semicomp.frailty;

import java.util.Arrays;
import semicomp.cohort.Spells;
import semicomp.numeric.Convergence;
import semicomp.numeric.Lbfgs;
import semicomp.numeric.Squarem;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;
import semicomp.proportional.CoxStack;
import semicomp.proportional.ProportionalHazard;

/**
 * The frailty likelihood given each subject's history at entry, climbed by L-BFGS. The plain EM on
 * the same risk sets is badly biased, and its conditional form can divide by a negative sum.
 */
final class ConditionalLikelihood implements FixedVariance, Lbfgs.Objective {
  private final CoxModel[] models;
  private final CoxLikelihood[] likelihoods;
  private final CoxStack stack;
  private final double[] weights;
  private final int[] events;
  private final double[] scales;
  private final double[] hazards;
  private final double[] riskWeights;
  private final double[][] bySpell;
  private final double[][] byTime;
  private double constant;
  private double mass;
  private Frailty frailty = new GammaFrailty(0);
  private double score;

  /** Given a weight per subject and, for each model, the coefficients that stay where they are. */
  ConditionalLikelihood(EntryConditioning conditioning, boolean[][] held, double[] subjectWeights) {
    models = conditioning.models();
    weights = EntryConditioning.signed(subjectWeights);
    events = conditioning.events();
    hazards = new double[weights.length];
    riskWeights = new double[weights.length];
    likelihoods = new CoxLikelihood[models.length];
    bySpell = new double[models.length][];
    byTime = new double[models.length][];
    double[][] parts = new double[2 * models.length][];
    for (int k = 0; k < models.length; k++) {
      CoxLikelihood likelihood = new CoxLikelihood(models[k].design());
      likelihood.weigh(Vectors.select(weights, models[k].spells().subject()));
      likelihoods[k] = likelihood;
      bySpell[k] = new double[models[k].spells().size()];
      byTime[k] = new double[likelihood.events().length];
      parts[2 * k] = new double[held[k].length];
      for (int a = 0; a < held[k].length; a++) {
        double[] column = models[k].design().columns()[a];
        double spread = Vectors.dot(column, column) / column.length;
        parts[2 * k][a] = held[k][a] ? 0 : 1 / (likelihood.mass() * spread);
      }
      parts[2 * k + 1] =
          Arrays.stream(likelihood.events()).map(count -> count > 0 ? 1 / count : 0).toArray();
      constant += likelihood.profileConstant();
      mass += likelihood.mass();
    }
    scales = Vectors.join(parts);
    stack = new CoxStack(likelihoods);
  }

  @Override
  public double[] stateAfter(ProportionalHazard[] start) {
    double[][] parts = new double[2 * models.length][];
    for (int k = 0; k < models.length; k++) {
      parts[2 * k] = models[k].scaling().fromUser(start[k].coefficients());
      parts[2 * k + 1] =
          Arrays.stream(start[k].jumps()).map(jump -> jump > 0 ? Math.log(jump) : 0).toArray();
    }
    return Vectors.join(parts);
  }

  @Override
  public void use(Frailty law) {
    frailty = law;
  }

  @Override
  public Squarem.Run solve(double[] from, Convergence convergence) {
    return Lbfgs.maximise(this, from, scales, convergence, () -> 0);
  }

  @Override
  public Squarem.Run solveForScore(double[] from, Convergence convergence) {
    return Lbfgs.maximise(
        this, from, scales, convergence, () -> FixedVariance.enoughFor(score, mass));
  }

  @Override
  public double score() {
    return score;
  }

  @Override
  public ProportionalHazard[] hazards(double[] state) {
    return stack.fitted(models, state);
  }

  @Override
  public double[] riskWeights(double[] state) {
    at(state, new double[state.length]);
    return Arrays.copyOf(riskWeights, weights.length / 2);
  }

  @Override
  public double at(double[] state, double[] gradient) {
    double value = constant + stack.moveTo(state);
    Arrays.fill(hazards, 0);
    for (int k = 0; k < models.length; k++) {
      value += likelihoods[k].eventPredictors();
      models[k].spells().addBySubject(stack.hazards(k), hazards);
    }
    Frailty.Posterior posterior = new Frailty.Posterior();
    score = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        frailty.posterior(events[i], hazards[i], posterior);
        riskWeights[i] = weights[i] * posterior.mean;
        value += weights[i] * posterior.logMarginal;
        score += weights[i] * posterior.score;
      }
    }
    for (int k = 0, at = 0; k < models.length; k++) {
      Spells spells = models[k].spells();
      int[] subject = spells.subject();
      double[] work = bySpell[k];
      double[] cumulative = stack.hazards(k);
      for (int r = 0; r < work.length; r++) {
        int i = subject[r];
        work[r] = (spells.event()[r] ? weights[i] : 0) - riskWeights[i] * cumulative[r];
      }
      for (double[] column : models[k].design().columns()) {
        gradient[at++] = Vectors.dot(work, column);
      }
      double[] risk = likelihoods[k].risk();
      for (int r = 0; r < work.length; r++) {
        work[r] = riskWeights[subject[r]] * risk[r];
      }
      double[] sums = byTime[k];
      likelihoods[k].sumAtRisk(work, sums);
      for (int j = 0; j < sums.length; j++) {
        gradient[at++] = likelihoods[k].events()[j] - stack.jumps(k)[j] * sums[j];
      }
    }
    return value;
  }
}
