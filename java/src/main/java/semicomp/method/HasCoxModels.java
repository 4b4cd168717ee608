package semicomp.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.TransitionModels;
import semicomp.inference.FittedCox;
import semicomp.inference.ProportionalTest;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.TieRule;

/** A method that assumes proportional hazards, which Cox models can test. */
public interface HasCoxModels<P> extends Method<P> {
  /**
   * For one model after another, the test of each term and then of all, with the residuals behind
   * them. R numbers each column's term within its model, and flags the columns to test.
   */
  Task<HasCoxModels<?>> TESTS =
      new Task<>("proportional_tests", (method, inputs, workers) -> tests(method, inputs));

  /**
   * The fit's own Cox models, or those that stand for its hazards; none if they have no maximum.
   */
  List<FittedCox> coxModels(P fitted);

  /** Cox models of the transitions with a regression's covariates, fitted afresh. */
  static List<FittedCox> counterparts(Inputs inputs, FrailtyFamily frailty) {
    TransitionModels models =
        new TransitionModels(inputs.cohort(), inputs.clock(), inputs.transitionLevels());
    CoxSystem system =
        models.system(inputs.transitionCovariates(), frailty, TieRule.EFRON, inputs.convergence());
    CoxSystem.Fit fit = system.fit(inputs.weights());
    return fit.status() == Status.CONVERGED
        ? FittedCox.of(system, fit.parameters(), models)
        : List.of();
  }

  private static <P> Result tests(HasCoxModels<P> method, Inputs inputs) {
    int[] terms = inputs.integers("terms");
    boolean[] tested = inputs.flags("tested");
    List<ProportionalTest.ChiSquare> results = new ArrayList<>();
    List<FittedCox> models = method.coxModels(inputs.fitted(method));
    int next = 0;
    for (FittedCox cox : models) {
      int first = next;
      next += cox.point().length;
      if (next == first) {
        continue;
      }
      ProportionalTest test = new ProportionalTest(cox, inputs.weights(), inputs.sandwich());
      Arrays.stream(terms, first, next)
          .distinct()
          .forEach(
              term -> results.add(test.of(a -> tested[first + a] && terms[first + a] == term)));
      results.add(test.of(a -> tested[first + a]));
    }
    return new Result()
        .withEach("events", models, cox -> cox.eventSubjects().length)
        .withColumns(
            "subjects",
            models,
            cox -> Arrays.stream(cox.eventSubjects()).asDoubleStream().toArray())
        .withColumns(
            "residuals", models, cox -> Vectors.join(cox.scaledSchoenfeld(inputs.weights())))
        .withEach("statistic", results, ProportionalTest.ChiSquare::statistic)
        .withEach("df", results, ProportionalTest.ChiSquare::degrees);
  }
}
