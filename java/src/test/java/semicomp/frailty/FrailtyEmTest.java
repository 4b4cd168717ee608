package semicomp.frailty;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import semicomp.Fixtures;
import semicomp.Samples;
import semicomp.interventional.NormalFrailty;
import semicomp.numeric.Ascent;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;

class FrailtyEmTest {
  private static final List<FrailtyFamily> FAMILIES =
      List.of(new FrailtyFamily(GammaFrailty::new, 1, 100), NormalFrailty.estimated());

  private final Fixtures data = Fixtures.read("aft.csv");
  private final double[][] x = data.columns("x1", "x2", "x3", "x4");
  private final double[] weights = new Random(1).doubles(1000, 0.5, 1.5).toArray();
  private final CoxModel[] models =
      data.cohort().transitions().list().stream()
          .map(spells -> CoxModel.of(spells, Vectors.select(x, spells.subject())))
          .toArray(CoxModel[]::new);

  private CoxSystem.Fit fit(FrailtyFamily family) {
    return new CoxSystem(models, family, Samples.TIGHT).fit(weights);
  }

  @Test
  void theEmNeverLowersTheLikelihoodAndAccelerationKeepsItsLimit() {
    for (FrailtyFamily family : FAMILIES) {
      CoxLikelihood[] likelihoods = new CoxLikelihood[3];
      for (int k = 0; k < 3; k++) {
        likelihoods[k] = new CoxLikelihood(models[k].design());
        likelihoods[k].weigh(Vectors.select(weights, models[k].spells().subject()));
      }
      FrailtyEm em = new FrailtyEm(models, likelihoods, new boolean[3][4], weights, Parallel.NONE);
      em.use(family.law().apply(1.5));
      double[] start = em.stateAfter(fit(FrailtyFamily.NONE).parameters().hazards());
      assertArrayEquals(
          Ascent.plain(em, start).point(), Ascent.accelerated(em, start).point(), 1e-7);
    }
  }

  @Test
  void theEstimatedVarianceMaximisesTheProfile() {
    for (FrailtyFamily family : FAMILIES) {
      CoxSystem.Fit best = fit(family);
      double variance = best.parameters().variance();
      assertTrue(variance > 0.05);
      for (double other : new double[] {0, 0.99 * variance, 1.01 * variance, 3 * variance}) {
        assertTrue(
            fit(new FrailtyFamily(family.law(), other, other)).logLikelihood()
                < best.logLikelihood());
      }
      assertEquals(
          best.independent(),
          fit(new FrailtyFamily(family.law(), 1e-12, 1e-12)).logLikelihood(),
          1e-7);
    }
  }

  @Test
  void posteriorsAreDerivativesOfTheMarginal() {
    for (FrailtyFamily family : FAMILIES) {
      for (double variance : new double[] {1e-3, 0.4, 4}) {
        for (int events = 0; events < 4; events++) {
          for (double hazard : new double[] {0.01, 1, 8}) {
            Frailty.Posterior here = posterior(family, variance, events, hazard);
            Frailty.Posterior more = posterior(family, variance + 1e-5, events, hazard);
            Frailty.Posterior less = posterior(family, variance - 1e-5, events, hazard);
            assertEquals((more.logMarginal - less.logMarginal) / 2e-5, here.score, 1e-5);
            double next = posterior(family, variance, events + 1, hazard).logMarginal;
            assertEquals(next - here.logMarginal, Math.log(here.mean), 1e-7);
            if (family.law().apply(variance) instanceof GammaFrailty gamma) {
              assertEquals((more.score - less.score) / 2e-5, gamma.curvature(events, hazard), 1e-5);
            }
          }
        }
      }
    }
  }

  private static Frailty.Posterior posterior(
      FrailtyFamily family, double variance, int events, double hazard) {
    Frailty.Posterior posterior = new Frailty.Posterior();
    family.law().apply(variance).posterior(events, hazard, posterior);
    return posterior;
  }
}
