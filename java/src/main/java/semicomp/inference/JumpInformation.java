package semicomp.inference;

import java.util.Arrays;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.Frailty;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;

/**
 * The observed information for the logs of all baseline jumps, at the maximum. It is the diagonal
 * of event counts less what not knowing the frailties costs. That matrix is dense, but multiplying
 * by it takes O(n), so it is never formed and conjugate gradients solve with it.
 */
final class JumpInformation {
  final CoxModel[] models;
  final CoxLikelihood[] likelihoods;
  final double[] weights;
  final double variance;

  /** Each subject's events, total cumulative hazard and posterior mean frailty. */
  final int[] events;

  final double[] hazards;
  final double[] means;

  /** Each subject's weight times posterior variance. */
  final double[] uncertainty;

  /** By model, each spell's cumulative hazard. */
  final double[][] spellHazards;

  /** Where each model's jumps begin in a vector over all jumps. */
  final int[] offset;

  private final double[][] jumps;
  private final double[] inverseRoots;

  /** Workspaces, by model. */
  private final double[][] byTime;

  private final double[][] bySpell;

  JumpInformation(
      CoxModel[] models,
      CoxSystem.Parameters parameters,
      Frailty law,
      double[] weights,
      int[] events) {
    this.models = models;
    this.weights = weights;
    variance = parameters.variance();
    this.events = events;
    likelihoods = new CoxLikelihood[models.length];
    spellHazards = new double[models.length][];
    jumps = new double[models.length][];
    offset = new int[models.length + 1];
    hazards = new double[weights.length];
    for (int k = 0; k < models.length; k++) {
      likelihoods[k] = new CoxLikelihood(models[k].design());
      likelihoods[k].weigh(Vectors.select(weights, models[k].spells().subject()));
      likelihoods[k].moveTo(models[k].scaling().fromUser(parameters.hazards()[k].coefficients()));
      jumps[k] = parameters.hazards()[k].jumps();
      offset[k + 1] = offset[k] + jumps[k].length;
      spellHazards[k] = new double[models[k].spells().size()];
      likelihoods[k].cumulativeHazards(jumps[k], spellHazards[k]);
      models[k].spells().addBySubject(spellHazards[k], hazards);
    }
    byTime = Arrays.stream(jumps).map(double[]::clone).toArray(double[][]::new);
    bySpell = Arrays.stream(spellHazards).map(double[]::clone).toArray(double[][]::new);
    means = Vectors.filled(weights.length, 1);
    uncertainty = new double[weights.length];
    Frailty.Posterior posterior = new Frailty.Posterior();
    for (int i = 0; variance > 0 && i < weights.length; i++) {
      law.posterior(events[i], hazards[i], posterior);
      means[i] = posterior.mean;
      // Under any law, the mean square is the mean times that after one more event.
      law.posterior(events[i] + 1, hazards[i], posterior);
      uncertainty[i] = weights[i] * means[i] * (posterior.mean - means[i]);
    }
    double[][] counts =
        Arrays.stream(likelihoods).map(CoxLikelihood::events).toArray(double[][]::new);
    inverseRoots = Arrays.stream(Vectors.join(counts)).map(count -> 1 / Math.sqrt(count)).toArray();
  }

  int size() {
    return offset[models.length];
  }

  /** How each subject's total hazard changes along a direction in the log jumps. */
  private double[] hazardChange(double[] direction, double[] change) {
    Arrays.fill(change, 0);
    for (int k = 0; k < models.length; k++) {
      System.arraycopy(direction, offset[k], byTime[k], 0, byTime[k].length);
      Vectors.multiply(byTime[k], jumps[k], byTime[k], 0, byTime[k].length);
      likelihoods[k].cumulativeHazards(byTime[k], bySpell[k]);
      models[k].spells().addBySubject(bySpell[k], change);
    }
    return change;
  }

  /** The gradient in the log jumps of the subjects' total hazards, each times a factor. */
  double[] gradient(double[] factors) {
    double[] gradient = new double[size()];
    for (int k = 0; k < models.length; k++) {
      int[] subject = models[k].spells().subject();
      double[] own = bySpell[k];
      for (int r = 0; r < own.length; r++) {
        own[r] = factors[subject[r]];
      }
      addGradient(k, own, gradient);
    }
    return gradient;
  }

  /** Adds the same for one model's spells, using up the factors. */
  void addGradient(int k, double[] factors, double[] gradient) {
    double[] sums = byTime[k];
    Vectors.multiply(factors, likelihoods[k].risk(), factors, 0, factors.length);
    likelihoods[k].sumAtRisk(factors, sums);
    for (int j = 0; j < sums.length; j++) {
      gradient[offset[k] + j] += sums[j] * jumps[k][j];
    }
  }

  /** Each subject's score along a direction in the log jumps. */
  double[] scores(double[] direction) {
    double[] scores = hazardChange(direction, new double[weights.length]);
    Arrays.setAll(scores, i -> -means[i] * scores[i]);
    for (int k = 0; k < models.length; k++) {
      RiskSets sets = models[k].design().sets();
      Spells spells = sets.spells();
      for (int r : sets.eventSpells()) {
        scores[spells.subject()[r]] += direction[offset[k] + sets.lastTime(r)];
      }
    }
    return scores;
  }

  /** The inverse of the information times a vector; NaN if the information is singular. */
  double[] solve(double[] right) {
    double[] scaled = standardise(right);
    if (variance == 0) {
      return standardise(scaled);
    }
    try {
      RealVector solution =
          new ConjugateGradient(2000, 1e-6, false)
              .solve(new Operator(), new ArrayRealVector(scaled, false));
      return standardise(solution.toArray());
    } catch (MaxCountExceededException e) {
      return Vectors.filled(size(), Double.NaN);
    }
  }

  private double[] standardise(double[] vector) {
    double[] scaled = new double[vector.length];
    Vectors.multiply(vector, inverseRoots, scaled, 0, scaled.length);
    return scaled;
  }

  /** The information, scaled so that the event counts become the identity. */
  private final class Operator extends RealLinearOperator {
    private final double[] change = new double[weights.length];

    @Override
    public int getRowDimension() {
      return size();
    }

    @Override
    public int getColumnDimension() {
      return size();
    }

    @Override
    public RealVector operate(RealVector vector) {
      Cancellation.check();
      double[] product = vector.toArray();
      // The solver begins by multiplying zero.
      if (Arrays.stream(product).allMatch(value -> value == 0)) {
        return new ArrayRealVector(product, false);
      }
      hazardChange(standardise(product), change);
      Vectors.multiply(change, uncertainty, change, 0, change.length);
      Vectors.addScaled(product, -1, standardise(gradient(change)));
      return new ArrayRealVector(product, false);
    }
  }
}
