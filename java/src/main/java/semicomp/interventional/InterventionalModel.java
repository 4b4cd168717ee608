package semicomp.interventional;

import java.util.Arrays;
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

  /** Fits from zero coefficients. */
  public Fit fit(double[] weights) {
    return fit(weights, new CoxSystem.Parameters[2]);
  }

  private Fit fit(double[] weights, CoxSystem.Parameters[] start) {
    CoxSystem.Fit control = systems[0].fit(Vectors.select(weights, members[0]), start[0]);
    CoxSystem.Fit treated = systems[1].fit(Vectors.select(weights, members[1]), start[1]);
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
    return fit(weights, unpack(parameters)).estimate();
  }
}
