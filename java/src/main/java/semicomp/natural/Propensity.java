package semicomp.natural;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import semicomp.cohort.Levels;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Matrices;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * Inverse propensity weights from a logistic model of the arm. Without covariates, weights pass
 * through unchanged. With them, each level of the baselines has its own intercept.
 */
final class Propensity {
  private final int[] arm;
  private final int width;
  private final Scaling scaling;
  private final double[][] design;
  private final double[][] response;

  /** The coefficients, intercept first, of the covariates on a standard scale. */
  record Parameters(Scaling scaling, double[] coefficients) {}

  /** On the scale of an earlier fit, if there is one. */
  Propensity(double[][] covariates, Levels levels, int[] arm, Optional<Scaling> earlier) {
    this.arm = arm;
    width = covariates.length;
    double[][] columns = Arrays.copyOf(covariates, width == 0 ? 0 : width + levels.count() - 1);
    for (int a = width; a < columns.length; a++) {
      int level = a - width + 1;
      columns[a] = Arrays.stream(levels.of()).mapToDouble(own -> own == level ? 1 : 0).toArray();
    }
    scaling = earlier.orElseGet(() -> Scaling.robust(columns));
    design = Logit.withIntercept(scaling.apply(columns), arm.length);
    response = new double[][] {Arrays.stream(arm).asDoubleStream().toArray()};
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
    return new Estimate<>(
        Arrays.copyOf(shown, width + 1), new Parameters(scaling, top.point()), top.status());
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
    Logit logit = new Logit(design, weights, response);
    logit.moveTo(parameters.coefficients());
    UnaryOperator<double[]> fitted = logit.influence();
    double[] residual = response[0].clone();
    Vectors.addScaled(residual, -1, logit.probability(0));
    return influence -> {
      // The log of a subject's inverse propensity falls by their residual per unit of log odds.
      double[] products = new double[influence.length];
      Vectors.multiply(influence, residual, products, 0, products.length);
      Vectors.addScaled(influence, -1, fitted.apply(Matrices.times(design, products)));
    };
  }
}
