package semicomp.survival;

import java.util.Arrays;
import semicomp.numeric.Newton;
import semicomp.numeric.Squarem;
import semicomp.numeric.Vectors;

/**
 * One EM pass for Cox models that share a frailty of fixed law. The M-step is one Newton step and
 * Breslow's update. It also estimates a common factor of the frailties and moves it into the
 * baselines (parameter expansion), which removes the EM's slowest direction.
 *
 * <p>The state is each model's coefficients followed by its log jumps. The objective is the
 * likelihood on the scale of the partial likelihood, which it equals when there is no frailty.
 */
final class FrailtyEm implements Squarem.Pass {
  private final CoxModel[] models;
  private final CoxLikelihood[] likelihoods;
  private final boolean[][] held;
  private final double[] weights;
  private final int[] events;
  private final int[] offset;
  private final double[][] jumps;
  private final double[][] spellHazards;
  private final double[] hazards;
  private final double[] riskWeights;
  private final Frailty.Posterior posterior = new Frailty.Posterior();
  private final double totalWeight;
  private double constant;
  private Frailty frailty = new GammaFrailty(0);
  private double score;
  private double logFactor;

  /**
   * Takes over likelihoods that are already weighed.
   *
   * @param held for each model, the coefficients that stay where they are
   */
  FrailtyEm(CoxModel[] models, CoxLikelihood[] likelihoods, boolean[][] held, double[] weights) {
    this.models = models;
    this.likelihoods = likelihoods;
    this.held = held;
    this.weights = weights;
    events = CoxSystem.eventCounts(models, weights.length);
    offset = new int[models.length + 1];
    jumps = new double[models.length][];
    spellHazards = new double[models.length][];
    hazards = new double[weights.length];
    riskWeights = new double[weights.length];
    totalWeight = Vectors.sum(weights);
    for (int k = 0; k < models.length; k++) {
      jumps[k] = new double[models[k].design().sets().size()];
      spellHazards[k] = new double[models[k].spells().size()];
      offset[k + 1] = offset[k] + models[k].design().width() + jumps[k].length;
      for (double count : likelihoods[k].events()) {
        constant += count > 0 ? count * (1 - Math.log(count)) : 0;
      }
    }
  }

  void use(Frailty law) {
    frailty = law;
  }

  /** The likelihood's derivative in the variance, where the last pass began. */
  double score() {
    return score;
  }

  /** The state after one pass from the given hazards, which may come from other weights. */
  double[] stateAfter(Hazard[] start) {
    double[] state = new double[offset[models.length]];
    for (int k = 0; k < models.length; k++) {
      double[] point = models[k].scaling().fromUser(start[k].coefficients());
      System.arraycopy(point, 0, state, offset[k], point.length);
      System.arraycopy(start[k].jumps(), 0, jumps[k], 0, jumps[k].length);
    }
    expect(state);
    maximise(state, state);
    return state;
  }

  /** The coefficients of one model in a state. */
  double[] point(double[] state, int k) {
    return Arrays.copyOfRange(state, offset[k], offset[k] + models[k].design().width());
  }

  /** The hazards in a state. */
  Hazard[] hazards(double[] state) {
    readJumps(state);
    Hazard[] fitted = new Hazard[models.length];
    Arrays.setAll(fitted, k -> models[k].hazard(point(state, k), jumps[k]));
    return fitted;
  }

  @Override
  public double apply(double[] from, double[] to) {
    double value = constant + readJumps(from) + expect(from);
    if (Double.isFinite(value)) {
      maximise(from, to);
    }
    return value;
  }

  /** Reads the jumps, and returns the weighted sum of their logs over the events. */
  private double readJumps(double[] state) {
    double sum = 0;
    for (int k = 0; k < models.length; k++) {
      double[] counts = likelihoods[k].events();
      int at = offset[k + 1] - counts.length;
      for (int j = 0; j < counts.length; j++) {
        jumps[k][j] = counts[j] > 0 ? Math.exp(state[at + j]) : 0;
        sum += counts[j] * state[at + j];
      }
    }
    return sum;
  }

  private double expect(double[] state) {
    double value = 0;
    Arrays.fill(hazards, 0);
    for (int k = 0; k < models.length; k++) {
      likelihoods[k].moveTo(point(state, k));
      likelihoods[k].cumulativeHazards(jumps[k], spellHazards[k]);
      value += likelihoods[k].eventPredictors();
      int[] subject = models[k].spells().subject();
      for (int r = 0; r < subject.length; r++) {
        hazards[subject[r]] += spellHazards[k][r];
      }
    }
    double level = 0;
    score = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        frailty.posterior(events[i], hazards[i], posterior);
        riskWeights[i] = weights[i] * posterior.mean;
        value += weights[i] * posterior.logMarginal;
        score += weights[i] * posterior.score;
        level += weights[i] * posterior.level;
      }
    }
    logFactor = frailty.logFactor(level / totalWeight);
    return value;
  }

  private void maximise(double[] from, double[] to) {
    for (int k = 0; k < models.length; k++) {
      likelihoods[k].weighRisk(riskWeights);
      double[] point = Newton.step(likelihoods[k], point(from, k), held[k], 0);
      System.arraycopy(point, 0, to, offset[k], point.length);
      double[] breslow = likelihoods[k].jumps();
      int at = offset[k] + point.length;
      for (int j = 0; j < breslow.length; j++) {
        to[at + j] = breslow[j] == 0 ? 0 : Math.log(breslow[j]) + logFactor;
      }
    }
  }
}
