package semicomp.interventional;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Packing;
import semicomp.numeric.Vectors;
import semicomp.survival.CoxModel;
import semicomp.survival.CoxSystem;
import semicomp.survival.FrailtyFamily;

/**
 * Deng and Wang's Cox models (section 4.1), fitted in each arm apart. The saved parameters are the
 * control arm's and then the treated arm's.
 */
public final class InterventionalModel {
  private final int[][] members = new int[2][];
  private final CoxSystem[] systems = new CoxSystem[2];

  /** An estimate with its log-likelihood and each arm's status code. */
  public record Fit(Estimate estimate, double logLikelihood, double[] armStatus) {}

  /** Sets up the models. */
  public InterventionalModel(
      Histories histories, double[][] covariates, FrailtyFamily family, Convergence convergence) {
    for (int z = 0; z < 2; z++) {
      int[] own = histories.members(z);
      CoxModel[] models = new CoxModel[histories.count()];
      Arrays.setAll(models, k -> histories.model(k, own, covariates));
      members[z] = own;
      systems[z] = new CoxSystem(models, family, convergence);
    }
  }

  static CoxSystem.Parameters[] unpack(double[] parameters) {
    return Arrays.stream(Packing.unpack(parameters))
        .map(CoxSystem.Parameters::unpack)
        .toArray(CoxSystem.Parameters[]::new);
  }

  /** Every pair of the arms' maxima, the highest first. */
  public List<Fit> maxima(double[] weights) {
    List<CoxSystem.Fit> treated = systems[1].survey(Vectors.select(weights, members[1])).maxima();
    return systems[0].survey(Vectors.select(weights, members[0])).maxima().stream()
        .flatMap(control -> treated.stream().map(other -> join(control, other)))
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
        new Estimate(
            Vectors.join(control.coefficients(), treated.coefficients(), deviations),
            Packing.pack(control.parameters().pack(), treated.parameters().pack()),
            control.status().and(treated.status())),
        control.logLikelihood() + treated.logLikelihood(),
        new double[] {control.status().code(), treated.status().code()});
  }

  /** Fits from the parameters of another fit. */
  public Estimate refit(double[] weights, double[] parameters) {
    CoxSystem.Parameters[] start = unpack(parameters);
    return join(
            systems[0].fit(Vectors.select(weights, members[0]), start[0]),
            systems[1].fit(Vectors.select(weights, members[1]), start[1]))
        .estimate();
  }
}
