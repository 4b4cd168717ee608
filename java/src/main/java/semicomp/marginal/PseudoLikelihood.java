package semicomp.marginal;

import java.util.Arrays;
import semicomp.cohort.Spells;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Matrices;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;
import semicomp.proportional.ProportionalHazard;

/**
 * One pass over the subjects: the baselines that some coefficients and a variance give, and the
 * pseudo-likelihood and its score with those baselines held. It serves one thread.
 */
final class PseudoLikelihood {
  private final MarginalDesign design;
  private final CoxLikelihood[] parts = new CoxLikelihood[3];
  private final double[][] weights = new double[3][];

  /** Each column's weighted mean. The score depends on the covariates' origin, and this is it. */
  private final double[][] means = new double[3][];

  /** By spell: the cumulative hazards of the first two transitions, and the predictors' scores. */
  private final double[][] hazards = new double[2][];

  private final double[][] residuals = new double[3][];
  private final double[] jumps;
  private final double[] cumulative;
  private final IllRiskSum riskSum;

  /** The score has each coefficient of the scaled columns, and then the variance. */
  record Pass(double value, double[] score) {}

  PseudoLikelihood(MarginalDesign design, double[] subjectWeights) {
    this(design, subjectWeights, new IllRiskSum(design.models()[2].spells().size()));
  }

  PseudoLikelihood(MarginalDesign design, double[] subjectWeights, IllRiskSum riskSum) {
    this.design = design;
    this.riskSum = riskSum;
    for (int k = 0; k < 3; k++) {
      CoxModel model = design.models()[k];
      double[] own = Vectors.select(subjectWeights, model.spells().subject());
      parts[k] = new CoxLikelihood(model.design());
      parts[k].weigh(own);
      weights[k] = own;
      means[k] = Matrices.times(model.design().columns(), own);
      Vectors.scale(means[k], 1 / Vectors.sum(own));
      residuals[k] = new double[own.length];
    }
    Arrays.setAll(hazards, k -> new double[subjectWeights.length]);
    jumps = new double[parts[2].events().length];
    cumulative = new double[jumps.length + 1];
  }

  /** A transition's partial likelihood without frailty. */
  CoxLikelihood part(int k) {
    return parts[k];
  }

  Pass at(double[] coefficients, double ownVariance) {
    Cancellation.check();
    double variance = Math.max(AfterIllness.SMALLEST, ownVariance);
    double value = 0;
    for (int k = 0; k < 3; k++) {
      parts[k].moveTo(design.block(coefficients, k));
      value += parts[k].eventPredictors();
    }
    for (int k = 0; k < 2; k++) {
      parts[k].cumulativeHazards(parts[k].jumps(), hazards[k]);
      boolean[] event = design.models()[k].spells().event();
      for (int i = 0; i < event.length; i++) {
        residuals[k][i] = weights[k][i] * ((event[i] ? 1 : 0) - hazards[k][i]);
      }
      value += logJumps(parts[k].events(), parts[k].jumps()) - parts[k].mass();
    }
    findJumps(variance);
    double[] score = new double[coefficients.length + 1];
    value += logJumps(parts[2].events(), jumps) + addTheIll(variance, score);
    for (int k = 0, at = 0; k < 3; k++) {
      double total = Vectors.sum(residuals[k]);
      for (int a = 0; a < means[k].length; a++) {
        score[at++] =
            Vectors.dot(design.models()[k].design().columns()[a], residuals[k])
                - means[k][a] * total;
      }
    }
    return new Pass(value, score);
  }

  private static double logJumps(double[] events, double[] sizes) {
    double sum = 0;
    for (int j = 0; j < events.length; j++) {
      sum += events[j] > 0 ? events[j] * Math.log(sizes[j]) : 0;
    }
    return sum;
  }

  /** The cumulative hazard of leaving health, for one of the ill. */
  private double untilIllness(int spell) {
    int i = design.models()[2].spells().subject()[spell];
    return hazards[0][i] + hazards[1][i];
  }

  /** Goes through the deaths after illness in order, since each jump needs all before it. */
  private void findJumps(double variance) {
    double c = variance / (1 + variance);
    double[] risk = parts[2].risk();
    double[] deaths = parts[2].events();
    int[] entries = design.byEntry();
    int[] exits = design.byExit();
    riskSum.clear();
    for (int j = 0, entered = 0, left = 0; j < jumps.length; j++) {
      for (; left < exits.length && design.to()[exits[left]] <= j; left++) {
        riskSum.leave(exits[left]);
      }
      for (; entered < entries.length && design.from()[entries[entered]] <= j; entered++) {
        int r = entries[entered];
        if (design.to()[r] > j && weights[2][r] > 0) {
          double rate = c * risk[r];
          riskSum.enter(
              r,
              weights[2][r] * risk[r],
              rate,
              cumulative[j],
              variance * untilIllness(r) - rate * cumulative[j]);
        }
      }
      jumps[j] = deaths[j] > 0 ? deaths[j] / riskSum.at(cumulative[j]) : 0;
      cumulative[j + 1] = cumulative[j] + jumps[j];
    }
  }

  /** Their terms of the pseudo-likelihood; adds to the residuals and to the variance's score. */
  private double addTheIll(double variance, double[] score) {
    double c = variance / (1 + variance);
    double growth = 1 / ((1 + variance) * (1 + variance));
    Spells spells = design.models()[2].spells();
    double[] risk = parts[2].risk();
    double value = 0;
    for (int r = 0; r < risk.length; r++) {
      double weight = weights[2][r];
      if (weight == 0) {
        continue;
      }
      double dead = spells.event()[r] ? 1 : 0;
      double before = risk[r] * cumulative[design.from()[r]];
      double since = risk[r] * cumulative[design.to()[r]] - before;
      double healthy = untilIllness(r);
      double z = variance * healthy - c * before;
      double g = c * since;
      double scaled = AfterIllness.scaledHazard(z, g);
      double power = 1 / c + dead;
      double byZ = -dead - power * Math.expm1(-scaled);
      double byG = dead - power * Math.exp(g - z - scaled);
      value += weight * (dead * (g - z) - power * scaled);
      int i = spells.subject()[r];
      residuals[0][i] += weight * byZ * variance * hazards[0][i];
      residuals[1][i] += weight * byZ * variance * hazards[1][i];
      residuals[2][r] = weight * (dead + byG * g - byZ * c * before);
      score[score.length - 1] +=
          weight * (byZ * (healthy - growth * before) + growth * (byG * since + scaled / (c * c)));
    }
    return value;
  }

  /** The fitted marginal hazards. */
  CoxSystem.Parameters parameters(double[] coefficients, double variance) {
    at(coefficients, variance);
    ProportionalHazard[] fitted = new ProportionalHazard[3];
    Arrays.setAll(
        fitted,
        k ->
            design.models()[k].hazard(
                design.block(coefficients, k), k < 2 ? parts[k].jumps() : jumps));
    return new CoxSystem.Parameters(fitted, variance);
  }
}
