package semicomp.proportional;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import semicomp.Samples;
import semicomp.cohort.Spells;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.numeric.Derivatives;
import semicomp.numeric.Newton;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

class CoxLikelihoodTest {
  /** Four subjects who exit at ranks 0 to 3. */
  private static CoxModel model(double[] column, boolean... events) {
    Spells spells = new Spells(new int[] {0, 1, 2, 3}, new int[4], new int[] {0, 1, 2, 3}, events);
    return CoxModel.of(spells, new double[][] {column});
  }

  private static CoxSystem.Fit fit(CoxModel model) {
    return new CoxSystem(new CoxModel[] {model}, FrailtyFamily.NONE, Samples.TIGHT)
        .fit(Vectors.filled(4, 1));
  }

  @Test
  void derivativesAreTheNumericalOnesWithTiesDelayedEntryAndFrailtyWeights() {
    Samples.Study study = Samples.study(1, 80, 3, 0, 0.2);
    for (Spells spells : study.cohort().transitions().list()) {
      CoxLikelihood likelihood =
          new CoxLikelihood(CoxDesign.of(spells, Vectors.select(study.x(), spells.subject())));
      likelihood.weigh(Vectors.select(study.weights(), spells.subject()));
      likelihood.weighRisk(new Random(2).doubles(80, 0.2, 2).toArray());
      Derivatives.check(likelihood, new double[] {0.3, -0.5, 0.1});
      Derivatives.check(likelihood, new double[] {4, -3, 2});
    }
  }

  @Test
  void efronsDerivativesAreTheNumericalOnesAndItsScoresAddUp() {
    Samples.Study study = Samples.study(1, 80, 3, 0, 0.2);
    study.weights()[3] = 0;
    for (Spells spells : study.cohort().transitions().list()) {
      CoxDesign design = CoxDesign.of(spells, Vectors.select(study.x(), spells.subject()));
      CoxLikelihood breslow = new CoxLikelihood(design);
      breslow.weigh(Vectors.select(study.weights(), spells.subject()));
      EfronLikelihood efron = new EfronLikelihood(design, breslow);
      Derivatives.check(efron, new double[] {0.3, -0.5, 0.1});
      double[] gradient = new double[3];
      efron.derivatives(gradient, new double[3][3]);
      assertEquals(gradient[1], Vectors.sum(efron.scores(1)), 1e-10);
    }
  }

  @Test
  void aCaseWorkedByHandComesOutFromAnyStart() {
    // The likelihood r / (2r + 2) * 1 / (r + 2) is highest at r = sqrt(2).
    CoxModel model = model(new double[] {1, 0, 1, 0}, true, true, false, false);
    assertArrayEquals(new double[] {Math.log(2) / 2}, fit(model).coefficients(), 1e-12);
    CoxLikelihood likelihood = new CoxLikelihood(model.design());
    likelihood.weigh(Vectors.filled(4, 1));
    assertEquals(
        Math.log(2) / 2,
        Newton.maximise(likelihood, new double[] {12}, Samples.TIGHT).point()[0],
        1e-12);
  }

  @Test
  void anEmptyCellIsNoFailureButASeparatingScoreIs() {
    CoxSystem.Fit cell = fit(model(new double[] {1, 0, 1, 0}, false, true, false, true));
    assertEquals(Double.NEGATIVE_INFINITY, cell.coefficients()[0]);
    assertEquals(Status.CONVERGED, cell.status());
    CoxSystem.Fit score = fit(model(new double[] {4, 3, 2, 1}, true, true, true, true));
    assertEquals(Double.POSITIVE_INFINITY, score.coefficients()[0]);
    assertEquals(Status.DIVERGED, score.status());
  }

  @Test
  void aColumnThatAReplicateLosesDoesNotKeepItsStart() {
    CoxModel model = model(new double[] {1, 0, 1, 0}, true, true, false, false);
    CoxSystem system = new CoxSystem(new CoxModel[] {model}, FrailtyFamily.NONE, Samples.TIGHT);
    CoxSystem.Fit replicate = system.fit(new double[] {0, 2, 0, 2}, fit(model).parameters());
    assertEquals(Double.NaN, replicate.coefficients()[0]);
    assertEquals(0, replicate.parameters().hazards()[0].coefficients()[0]);
  }
}
