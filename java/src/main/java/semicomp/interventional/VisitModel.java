package semicomp.interventional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.Estimate;
import semicomp.inference.FittedCox;
import semicomp.inference.Solution;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;
import semicomp.proportional.TieRule;

/**
 * One arm's models under a confounder measured at visits: Cox models of illness and death, and for
 * each level but the last a logistic model of passing it. It is shared by all threads.
 */
final class VisitModel {
  private final CoxSystem system;
  private final List<Passing> passing = new ArrayList<>();

  private record Passing(int[] subjects, Scaling scaling, double[][] design, double[] above) {}

  /** The logistic coefficients are on the user's scale, intercept first, and always finite. */
  record Parameters(CoxSystem.Parameters hazards, double[][] odds) {}

  VisitModel(
      VisitHistories histories,
      int arm,
      double[][] covariates,
      TieRule ties,
      Convergence convergence) {
    CoxModel[] models = {
      histories.model(VisitHistories.ILLNESS, arm, covariates),
      histories.model(VisitHistories.DEATH, arm, covariates)
    };
    system = new CoxSystem(models, FrailtyFamily.NONE, convergence, ties, Optional.empty());
    for (int level = 0; level < histories.count() - 1; level++) {
      VisitHistories.Measurements rows = histories.reaching(level, arm, covariates);
      Scaling scaling = Scaling.robust(rows.columns());
      passing.add(
          new Passing(
              rows.subjects(),
              scaling,
              Logit.withIntercept(scaling.apply(rows.columns()), rows.subjects().length),
              rows.above()));
    }
  }

  /** The Cox models at an estimate, in a cohort of the given size. */
  List<FittedCox> fitted(Parameters parameters, int size) {
    return FittedCox.of(
        system,
        parameters.hazards(),
        Arrays.stream(system.models()).map(CoxModel::spells).toList(),
        IntStream.range(0, size).toArray());
  }

  /** The estimate, with the sum of the partial and logistic log-likelihoods. */
  Solution<Parameters> fit(double[] weights) {
    CoxSystem.Fit cox = system.fit(weights);
    double[] shown = cox.coefficients();
    double[][] odds = new double[passing.size()][];
    double value = cox.logLikelihood();
    Status status = cox.status();
    for (int level = 0; level < odds.length; level++) {
      Passing own = passing.get(level);
      Logit logit =
          new Logit(own.design, Vectors.select(weights, own.subjects), new double[][] {own.above});
      Newton.Maximum top =
          Newton.maximise(logit, new double[own.design.length], system.convergence());
      double[] slopes = own.scaling.toUser(Arrays.copyOfRange(top.point(), 1, own.design.length));
      odds[level] =
          Vectors.join(
              new double[] {top.point()[0] - Vectors.dot(slopes, own.scaling.centre())}, slopes);
      shown = Vectors.join(shown, Arrays.copyOfRange(top.mark(odds[level]), 1, own.design.length));
      value += logit.value();
      status = status.and(top.status());
    }
    return new Solution<>(
        new Estimate<>(shown, new Parameters(cox.parameters(), odds), status), value);
  }
}
