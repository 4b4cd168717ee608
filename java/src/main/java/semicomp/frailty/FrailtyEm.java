package semicomp.frailty;

import java.util.Arrays;
import semicomp.numeric.Convergence;
import semicomp.numeric.Parallel;
import semicomp.numeric.Squarem;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;
import semicomp.proportional.CoxStack;
import semicomp.proportional.ProportionalHazard;

/**
 * One EM pass for Cox models that share a frailty of fixed law. It also estimates a common factor
 * of the frailties and moves it into the baselines (parameter expansion), which removes the EM's
 * slowest direction. The objective is the likelihood on the scale of the partial likelihood, which
 * it equals when there is no frailty.
 */
final class FrailtyEm implements Squarem.Pass, FixedVariance {
  private static final int REUSES = 25;

  private final CoxModel[] models;
  private final CoxLikelihood[] likelihoods;
  private final CoxStack stack;
  private final boolean[][] held;
  private final double[] weights;
  private final int[] events;
  private final double[] hazards;
  private final double[] riskWeights;
  private final Frailty.Posterior posterior = new Frailty.Posterior();
  private final double totalWeight;
  private double mass;
  private boolean forScore;
  private double constant;
  private Frailty frailty = new GammaFrailty(0);
  private double score;
  private double logFactor;

  /**
   * Takes over likelihoods that are already weighed.
   *
   * @param held for each model, the coefficients that stay where they are
   */
  FrailtyEm(
      CoxModel[] models,
      CoxLikelihood[] likelihoods,
      boolean[][] held,
      double[] weights,
      Parallel parallel) {
    this.models = models;
    this.likelihoods = likelihoods;
    this.held = held;
    this.weights = weights;
    stack = new CoxStack(likelihoods, REUSES, parallel);
    events = CoxSystem.eventCounts(models, weights.length);
    hazards = new double[weights.length];
    riskWeights = new double[weights.length];
    totalWeight = Vectors.sum(weights);
    for (CoxLikelihood likelihood : likelihoods) {
      constant += likelihood.profileConstant();
      mass += likelihood.mass();
    }
  }

  @Override
  public Squarem.Run solve(double[] from, Convergence convergence) {
    forScore = false;
    return Squarem.solve(this, from, convergence);
  }

  @Override
  public Squarem.Run solveForScore(double[] from, Convergence convergence) {
    forScore = true;
    return Squarem.solve(this, from, convergence);
  }

  @Override
  public double enough() {
    return forScore ? FixedVariance.enoughFor(score, mass) : 0;
  }

  @Override
  public double[] riskWeights(double[] state) {
    stack.moveTo(state);
    expect();
    return riskWeights.clone();
  }

  @Override
  public void use(Frailty law) {
    frailty = law;
  }

  /** The likelihood's derivative in the variance, where the last pass began. */
  @Override
  public double score() {
    return score;
  }

  /** The state after one pass from the given hazards, which may come from other weights. */
  @Override
  public double[] stateAfter(ProportionalHazard[] start) {
    double[] state = new double[stack.size()];
    for (int k = 0; k < models.length; k++) {
      stack.place(
          k, models[k].scaling().fromUser(start[k].coefficients()), start[k].jumps(), state);
    }
    expect();
    stack.step(state, state, held, 0, logFactor);
    return state;
  }

  @Override
  public ProportionalHazard[] hazards(double[] state) {
    return stack.fitted(models, state);
  }

  /** At a fixed variance there is one maximum. */
  @Override
  public double near() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double apply(double[] from, double[] to) {
    double value = constant + stack.moveTo(from) + expect();
    if (Double.isFinite(value)) {
      stack.step(from, to, held, 0, logFactor);
    }
    return value;
  }

  /** Weighs the risk sets by the posterior means, and returns the rest of the log-likelihood. */
  private double expect() {
    double value = 0;
    Arrays.fill(hazards, 0);
    for (int k = 0; k < models.length; k++) {
      value += likelihoods[k].eventPredictors();
      models[k].spells().addBySubject(stack.hazards(k), hazards);
    }
    double level = 0;
    double slope = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        frailty.posterior(events[i], hazards[i], posterior);
        riskWeights[i] = weights[i] * posterior.mean;
        value += weights[i] * posterior.logMarginal;
        slope += weights[i] * posterior.score;
        level += weights[i] * posterior.level;
      }
    }
    score = slope;
    logFactor = frailty.logFactor(level / totalWeight);
    for (CoxLikelihood likelihood : likelihoods) {
      likelihood.weighRisk(riskWeights);
    }
    return value;
  }
}
