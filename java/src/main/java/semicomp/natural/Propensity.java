package semicomp.natural;

import java.util.Arrays;
import java.util.function.Consumer;
import semicomp.inference.Estimate;
import semicomp.numeric.Cholesky;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * Inverse propensity weights from a logistic model of the arm. Without covariates, weights pass
 * through unchanged.
 */
final class Propensity {
  private final int[] arm;
  private final Scaling scaling;
  private final double[][] design;
  private final double[][] response;

  /** The coefficients, intercept first, of the covariates on a standard scale. */
  record Parameters(Scaling scaling, double[] coefficients) {}

  Propensity(double[][] covariates, int[] arm, Scaling scaling) {
    this.arm = arm;
    this.scaling = scaling;
    design = Logit.withIntercept(scaling.apply(covariates), arm.length);
    response = new double[][] {Arrays.stream(arm).asDoubleStream().toArray()};
  }

  /** The model, ready to be fitted. */
  static Propensity of(double[][] covariates, int[] arm) {
    return new Propensity(covariates, arm, Scaling.robust(covariates));
  }

  /** Whether there are covariates. */
  boolean adjusts() {
    return design.length > 1;
  }

  /** Fits the model; an infinite coefficient means that some subjects have no counterpart. */
  Estimate<Parameters> fit(double[] weights, Convergence convergence) {
    return climb(weights, new double[design.length], convergence);
  }

  /** Fits the model from the parameters of another fit. */
  Estimate<Parameters> refit(double[] weights, Parameters parameters, Convergence convergence) {
    return climb(weights, parameters.coefficients(), convergence);
  }

  private Estimate<Parameters> climb(double[] weights, double[] start, Convergence convergence) {
    if (!adjusts()) {
      return new Estimate<>(new double[0], new Parameters(scaling, start), Status.CONVERGED);
    }
    Newton.Maximum top = Newton.maximise(new Logit(design, weights, response), start, convergence);
    double[] slopes = scaling.toUser(Arrays.copyOfRange(top.point(), 1, design.length));
    double intercept = top.point()[0] - Vectors.dot(slopes, scaling.centre());
    double[] shown = top.mark(Vectors.join(new double[] {intercept}, slopes));
    return new Estimate<>(shown, new Parameters(scaling, top.point()), top.status());
  }

  /** Each subject's weight over the probability of the arm that they are in. */
  double[] weigh(double[] weights, Parameters parameters) {
    if (!adjusts()) {
      return weights;
    }
    double[] out = new double[weights.length];
    Vectors.combine(design, parameters.coefficients(), out);
    for (int i = 0; i < out.length; i++) {
      out[i] = weights[i] == 0 ? 0 : weights[i] * (1 + Math.exp(arm[i] == 1 ? -out[i] : out[i]));
    }
    return out;
  }

  /**
   * Turns influence values that take the propensities as known into ones that allow for the fit.
   */
  Consumer<double[]> correction(double[] weights, Parameters parameters) {
    if (!adjusts()) {
      return influence -> {};
    }
    int size = design.length;
    Logit logit = new Logit(design, weights, response);
    double[][] information = new double[size][size];
    logit.moveTo(parameters.coefficients());
    logit.derivatives(new double[size], information);
    Cholesky factor = new Cholesky(information, 1e-11 * logit.mass(), new boolean[size]);
    double[] residual = response[0].clone();
    Vectors.addScaled(residual, -1, logit.probability(0));
    double[] work = new double[weights.length];
    return influence -> {
      // The log of a subject's inverse propensity falls by their residual per unit of log odds.
      Vectors.multiply(influence, residual, work, 0, work.length);
      double[] slope = new double[size];
      Arrays.setAll(slope, a -> Vectors.dot(work, design[a]));
      Vectors.combine(design, factor.solve(slope), work);
      for (int i = 0; i < work.length; i++) {
        influence[i] -= weights[i] * residual[i] * work[i];
      }
    };
  }
}
