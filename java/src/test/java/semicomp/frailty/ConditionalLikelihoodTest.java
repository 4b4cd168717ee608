package semicomp.frailty;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import semicomp.Samples;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.proportional.TieRule;

class ConditionalLikelihoodTest {
  @ParameterizedTest
  @EnumSource(Clock.class)
  void theGradientIsTheNumericalOneAndWithoutFrailtyItIsThePartialLikelihood(Clock clock) {
    Samples.Study study = Samples.study(1, 120, 2, 0.7, 0.1);
    Cohort whole = study.cohort();
    Random random = new Random(2);
    int[] first =
        Arrays.stream(whole.death().rank()).map(exit -> random.nextInt(exit + 1)).toArray();
    Cohort cohort = new Cohort(whole.times(), whole.illness(), whole.death(), whole.arm(), first);
    TransitionModels models =
        new TransitionModels(cohort, clock, ByTransition.of(t -> new Levels(whole.arm(), 2)));
    Function<FrailtyFamily, CoxSystem> system =
        family ->
            models.system(ByTransition.of(t -> study.x()), family, TieRule.BRESLOW, Samples.TIGHT);
    CoxSystem.Fit plain = system.apply(FrailtyFamily.NONE).fit(study.weights());
    ConditionalLikelihood likelihood =
        new ConditionalLikelihood(
            system.apply(GammaFrailty.ESTIMATED).conditioning().orElseThrow(),
            plain.held(),
            study.weights());
    double[] state = likelihood.stateAfter(plain.parameters().hazards());
    double[] spare = new double[state.length];
    assertEquals(plain.logLikelihood(), likelihood.at(state, spare), 1e-8);

    likelihood.use(new GammaFrailty(0.8 + 1e-5));
    double above = likelihood.at(state, spare);
    likelihood.use(new GammaFrailty(0.8 - 1e-5));
    double below = likelihood.at(state, spare);
    likelihood.use(new GammaFrailty(0.8));
    double[] gradient = new double[state.length];
    likelihood.at(state, gradient);
    assertEquals((above - below) / 2e-5, likelihood.score(), 1e-6);
    for (int a = 0; a < state.length; a++) {
      double rise =
          likelihood.at(Samples.moved(state, a, 1e-5), spare)
              - likelihood.at(Samples.moved(state, a, -1e-5), spare);
      assertEquals(rise / 2e-5, gradient[a], 1e-6);
    }
  }
}
