package semicomp.marginal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import semicomp.Samples;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Spells;
import semicomp.frailty.CoxSystem;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

class PseudoLikelihoodTest {
  private static MarginalDesign design(Samples.Study study) {
    return MarginalDesign.of(study.cohort(), new ByTransition<>(study.x(), study.x(), study.x()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.3, 2, 20})
  void panelsEqualThePlainSum(double variance) {
    for (int seed = 0; seed < 4; seed++) {
      Samples.Study study = Samples.study(seed, 3000, 2, 1, seed == 3 ? 0.02 : 0);
      MarginalDesign design = design(study);
      double[] coefficients =
          new Random(seed).doubles(6, -0.2 - 0.4 * seed, 0.2 + 0.4 * seed).toArray();
      PseudoLikelihood fast = new PseudoLikelihood(design, study.weights());
      PseudoLikelihood plain =
          new PseudoLikelihood(design, study.weights(), new IllRiskSum(3000, 3000));
      double[] expected = plain.parameters(coefficients, variance).hazards()[2].jumps();
      double[] actual = fast.parameters(coefficients, variance).hazards()[2].jumps();
      for (int j = 0; j < expected.length; j++) {
        assertEquals(1, actual[j] / expected[j], 1e-8);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1.5})
  void theScoreIsTheSlopeWithTheBaselinesHeld(double variance) {
    Samples.Study study = Samples.study(1, 200, 2, 1, 0.05);
    MarginalDesign design = design(study);
    double[] coefficients = new Random(1).doubles(6, -0.3, 0.3).toArray();
    PseudoLikelihood likelihood = new PseudoLikelihood(design, study.weights());
    CoxSystem.Parameters held = likelihood.parameters(coefficients, variance);
    double[] score = likelihood.at(coefficients, variance).score();
    double[] point = Vectors.join(coefficients, new double[] {variance});
    for (int a = 0; a < point.length; a++) {
      double rise =
          byFormula(study, design, held, Samples.moved(point, a, 1e-5))
              - byFormula(study, design, held, Samples.moved(point, a, -1e-5));
      assertEquals(rise / 2e-5, score[a], 1e-5);
    }
  }

  /** Subject by subject, with each baseline held at the weighted means of its covariates. */
  private static double byFormula(
      Samples.Study study, MarginalDesign design, CoxSystem.Parameters held, double[] point) {
    int size = study.weights().length;
    double[][] logs = new double[3][size];
    double[][] before = new double[3][size];
    double[][] through = new double[3][size];
    for (int k = 0; k < 3; k++) {
      CoxModel model = design.models()[k];
      Spells spells = model.spells();
      double[] weights = Vectors.select(study.weights(), spells.subject());
      double[] now = new double[spells.size()];
      model.design().predict(design.block(point, k), now);
      double[] then =
          held.hazards()[k].predictor(Vectors.select(study.x(), spells.subject()), spells.size());
      double shift =
          (Vectors.dot(weights, then) - Vectors.dot(weights, now)) / Vectors.sum(weights);
      int[] ranks = spells.eventRanks();
      for (int r = 0; r < spells.size(); r++) {
        int i = spells.subject()[r];
        logs[k][i] = spells.event()[r] ? now[r] + shift : 0;
        for (int j = 0; j < ranks.length; j++) {
          double jump = Math.exp(now[r] + shift) * held.hazards()[k].jumps()[j];
          before[k][i] += ranks[j] < spells.first()[r] ? jump : 0;
          through[k][i] += ranks[j] <= spells.last()[r] ? jump : 0;
        }
      }
    }
    double variance = point[6];
    double c = variance / (1 + variance);
    double total = 0;
    for (int i = 0; i < size; i++) {
      double u = through[0][i] + through[1][i];
      double z = variance * u - c * before[2][i];
      double g = c * (through[2][i] - before[2][i]);
      double dead = study.cohort().death().seen()[i] ? 1 : 0;
      double ill =
          dead * (logs[2][i] + g - z) - (1 / c + dead) * Math.log1p(Math.expm1(g) * Math.exp(-z));
      total +=
          study.weights()[i]
              * (logs[0][i] + logs[1][i] - u + (study.cohort().illness().seen()[i] ? ill : 0));
    }
    return total;
  }
}
