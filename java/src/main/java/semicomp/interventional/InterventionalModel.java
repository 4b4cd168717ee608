package semicomp.interventional;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.Estimate;
import semicomp.inference.FittedCox;
import semicomp.numeric.Convergence;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;
import semicomp.proportional.TieRule;

/** Deng and Wang's Cox models (section 4.1), fitted in each arm apart. */
final class InterventionalModel {
  private final int[][] members = new int[2][];
  private final CoxSystem[] systems = new CoxSystem[2];

  /** An estimate with its log-likelihood and each arm's status code. */
  record Fit(
      Estimate<InterventionalParameters> estimate, double logLikelihood, double[] armStatus) {}

  /** Sets up the models. */
  InterventionalModel(
      ProcessHistories histories,
      double[][] covariates,
      FrailtyFamily family,
      TieRule ties,
      Convergence convergence) {
    for (int z = 0; z < 2; z++) {
      int[] own = histories.members(z);
      CoxModel[] models = new CoxModel[histories.models()];
      Arrays.setAll(models, k -> histories.model(k, own, covariates));
      members[z] = own;
      systems[z] = new CoxSystem(models, family, convergence, ties, Optional.empty());
    }
  }

  /** Every pair of the arms' maxima, the highest first. */
  List<Fit> maxima(double[] weights, Parallel parallel) {
    CoxSystem.Survey[] arms = new CoxSystem.Survey[2];
    parallel.each(2, z -> arms[z] = systems[z].survey(Vectors.select(weights, members[z])));
    return arms[0].maxima().stream()
        .flatMap(control -> arms[1].maxima().stream().map(other -> join(control, other)))
        .sorted(Comparator.comparingDouble(fit -> -fit.logLikelihood()))
        .toList();
  }

  private Fit join(CoxSystem.Fit control, CoxSystem.Fit treated) {
    double[] deviations =
        systems[0].family().equals(FrailtyFamily.NONE)
            ? new double[0]
            : new double[] {
              Math.sqrt(control.parameters().variance()), Math.sqrt(treated.parameters().variance())
            };
    return new Fit(
        new Estimate<>(
            Vectors.join(control.coefficients(), treated.coefficients(), deviations),
            new InterventionalParameters(control.parameters(), treated.parameters()),
            control.status().and(treated.status())),
        control.logLikelihood() + treated.logLikelihood(),
        new double[] {control.status().code(), treated.status().code()});
  }

  /** The control's models and then the treated arm's, at an estimate. */
  List<FittedCox> fitted(ProcessHistories histories, InterventionalParameters parameters) {
    return Stream.of(0, 1)
        .flatMap(
            z ->
                FittedCox.of(
                    systems[z],
                    z == 0 ? parameters.control() : parameters.treated(),
                    IntStream.range(0, histories.models())
                        .mapToObj(k -> histories.spells(k, members[z]).spells())
                        .toList(),
                    members[z])
                    .stream())
        .toList();
  }

  /** Fits from the parameters of another fit. */
  Estimate<InterventionalParameters> refit(double[] weights, InterventionalParameters start) {
    return join(
            systems[0].fit(Vectors.select(weights, members[0]), start.control()),
            systems[1].fit(Vectors.select(weights, members[1]), start.treated()))
        .estimate();
  }
}
