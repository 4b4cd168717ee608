package semicomp.natural;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * Inverse propensity weights from a multinomial logistic model of the arm. Without covariates,
 * weights pass through unchanged. With them, each level of the baselines has its own intercept.
 */
final class Propensity {
  private final int[] arm;
  private final int width;
  private final Scaling scaling;
  private final double[][] design;
  private final double[][] response;

  /** For each arm but the first, the intercept and the coefficients on a standard scale. */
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
    response = new double[Levels.numbered(arm).count() - 1][arm.length];
    for (int i = 0; i < arm.length; i++) {
      if (arm[i] > 0) {
        response[arm[i] - 1][i] = 1;
      }
    }
  }

  /** Whether there are covariates. */
  boolean adjusts() {
    return design.length > 1;
  }

  /** Fits the model; an infinite coefficient means that some subjects have no counterpart. */
  Estimate<Parameters> fit(double[] weights, Convergence convergence) {
    return climb(weights, new double[response.length * design.length], convergence);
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
    double[] marked =
        top.mark(Vectors.join(byArm(top.point()).map(this::toUser).toArray(double[][]::new)));
    double[] shown =
        Vectors.join(
            byArm(marked).map(own -> Arrays.copyOf(own, width + 1)).toArray(double[][]::new));
    return new Estimate<>(shown, new Parameters(scaling, top.point()), top.status());
  }

  private Stream<double[]> byArm(double[] coefficients) {
    return IntStream.range(0, response.length)
        .mapToObj(
            z -> Arrays.copyOfRange(coefficients, z * design.length, (z + 1) * design.length));
  }

  private double[] toUser(double[] coefficients) {
    double[] slopes = scaling.toUser(Arrays.copyOfRange(coefficients, 1, design.length));
    return Vectors.join(
        new double[] {coefficients[0] - Vectors.dot(slopes, scaling.centre())}, slopes);
  }

  /** Each subject's weight over the probability of the arm that they are in. */
  double[] weigh(double[] weights, Parameters parameters) {
    if (!adjusts()) {
      return weights;
    }
    double[][] odds = new double[response.length + 1][weights.length];
    List<double[]> coefficients = byArm(parameters.coefficients()).toList();
    for (int z = 1; z < odds.length; z++) {
      Vectors.combine(design, coefficients.get(z - 1), odds[z]);
    }
    double[] out = new double[weights.length];
    for (int i = 0; i < out.length; i++) {
      for (int z = 0; z < odds.length && weights[i] != 0; z++) {
        out[i] += z == arm[i] ? 1 : Math.exp(odds[z][i] - odds[arm[i]][i]);
      }
      out[i] *= weights[i];
    }
    return out;
  }

  /**
   * Turns influence values that take the propensities as known into ones that allow for the fit.
   */
  Consumer<double[]> correction(double[] weights, Parameters parameters) {
    Logit logit = new Logit(design, weights, response);
    logit.moveTo(parameters.coefficients());
    UnaryOperator<double[]> fitted = logit.influence();
    return influence -> {
      // The log of a subject's inverse propensity falls by their residual per unit of log odds.
      double[][] slopes = new double[response.length][];
      double[] products = new double[influence.length];
      for (int z = 0; z < slopes.length; z++) {
        double[] chances = logit.probability(z);
        for (int i = 0; i < products.length; i++) {
          products[i] = influence[i] * (response[z][i] - chances[i]);
        }
        slopes[z] = Matrices.times(design, products);
      }
      Vectors.addScaled(influence, -1, fitted.apply(Vectors.join(slopes)));
    };
  }
}
