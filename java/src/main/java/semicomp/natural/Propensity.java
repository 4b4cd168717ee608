package semicomp.natural;

import java.util.Arrays;
import java.util.function.Consumer;
import semicomp.inference.Estimate;
import semicomp.numeric.Cholesky;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Packing;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * Inverse propensity weights from a logistic model of the arm. Its saved parameters are the centre
 * and scale of each covariate and the coefficients on that scale; without covariates there are
 * none, and weights pass through unchanged.
 */
public final class Propensity {
  private final int[] arm;
  private final Scaling scaling;
  private final double[][] design;
  private final double[][] response;

  private Propensity(double[][] covariates, int[] arm, Scaling scaling) {
    this.arm = arm;
    this.scaling = scaling;
    design = Logit.withIntercept(scaling.apply(covariates), arm.length);
    response = new double[][] {Arrays.stream(arm).asDoubleStream().toArray()};
  }

  /** The model, ready to be fitted. */
  public static Propensity of(double[][] covariates, int[] arm) {
    return new Propensity(covariates, arm, Scaling.robust(covariates));
  }

  /** The model behind saved parameters. */
  public static Propensity restore(double[][] covariates, int[] arm, double[] parameters) {
    double[][] parts = Packing.unpack(parameters);
    return new Propensity(covariates, arm, new Scaling(parts[0], parts[1]));
  }

  /** Fits the model; an infinite coefficient means that some subjects have no counterpart. */
  public Estimate fit(double[] weights, Convergence convergence) {
    return climb(weights, new double[design.length], convergence);
  }

  /** Fits the model from the parameters of another fit. */
  public Estimate refit(double[] weights, double[] parameters, Convergence convergence) {
    return climb(weights, coefficients(parameters), convergence);
  }

  private Estimate climb(double[] weights, double[] start, Convergence convergence) {
    if (design.length == 1) {
      return new Estimate(new double[0], pack(start), Status.CONVERGED);
    }
    Newton.Maximum top = Newton.maximise(new Logit(design, weights, response), start, convergence);
    double[] slopes = scaling.toUser(Arrays.copyOfRange(top.point(), 1, design.length));
    double intercept = top.point()[0] - Vectors.dot(slopes, scaling.centre());
    double[] shown = top.mark(Vectors.join(new double[] {intercept}, slopes));
    return new Estimate(shown, pack(top.point()), top.status());
  }

  private double[] pack(double[] coefficients) {
    return Packing.pack(scaling.centre(), scaling.scale(), coefficients);
  }

  private static double[] coefficients(double[] parameters) {
    return Packing.unpack(parameters)[2];
  }

  /** Each subject's weight over the probability of the arm that they are in. */
  public double[] weigh(double[] weights, double[] parameters) {
    if (design.length == 1) {
      return weights;
    }
    double[] out = new double[weights.length];
    Vectors.combine(design, coefficients(parameters), out);
    for (int i = 0; i < out.length; i++) {
      out[i] = weights[i] == 0 ? 0 : weights[i] * (1 + Math.exp(arm[i] == 1 ? -out[i] : out[i]));
    }
    return out;
  }

  /**
   * Turns influence values that take the propensities as known into ones that allow for the fit.
   */
  Consumer<double[]> correction(double[] weights, double[] parameters) {
    if (design.length == 1) {
      return influence -> {};
    }
    int size = design.length;
    Logit logit = new Logit(design, weights, response);
    double[][] information = new double[size][size];
    logit.moveTo(coefficients(parameters));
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
