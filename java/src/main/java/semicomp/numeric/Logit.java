package semicomp.numeric;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The weighted multinomial logistic likelihood. The last class is the reference; the coefficients
 * are those of the other classes, one class after another.
 */
public final class Logit implements ConcaveLikelihood {
  private final double[][] columns;
  private final double[] weights;
  private final double[][] response;
  private final double[][] predictor;
  private final double[][] probability;
  private final double[] normaliser;
  private final double[] reach;
  private final double[] work;
  private final double[] product;
  private final double mass;
  private double[] point = new double[0];

  /**
   * Sets up the likelihood.
   *
   * @param columns the design, intercept included
   * @param response each row's share in each class but the last; the caller may rewrite it between
   *     steps
   */
  public Logit(double[][] columns, double[] weights, double[][] response) {
    int rows = weights.length;
    this.columns = columns;
    this.weights = weights;
    this.response = response;
    predictor = new double[response.length][rows];
    probability = new double[response.length][rows];
    normaliser = new double[rows];
    work = new double[rows];
    product = new double[rows];
    mass = Vectors.sum(weights);
    reach = new double[response.length * columns.length];
    Arrays.setAll(reach, a -> Vectors.maxAbs(columns[a % columns.length]));
  }

  /** The columns after a column of ones. */
  public static double[][] withIntercept(double[][] columns, int rows) {
    double[][] design = new double[columns.length + 1][];
    design[0] = Vectors.filled(rows, 1);
    System.arraycopy(columns, 0, design, 1, columns.length);
    return design;
  }

  /** Each row's log odds of a class against the reference. */
  public double[] predictor(int category) {
    return predictor[category];
  }

  /** Each row's probability of a class. */
  public double[] probability(int category) {
    return probability[category];
  }

  /** Minus the log of each row's probability of the reference class. */
  public double[] normaliser() {
    return normaliser;
  }

  /** The range of the log odds, the reference's zero included. */
  public double span() {
    double lowest = 0;
    double highest = 0;
    for (double[] odds : predictor) {
      for (double value : odds) {
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
      }
    }
    return highest - lowest;
  }

  @Override
  public void moveTo(double[] coefficients) {
    if (Arrays.equals(coefficients, point)) {
      return;
    }
    point = coefficients.clone();
    int width = columns.length;
    for (int k = 0; k < response.length; k++) {
      Vectors.combine(columns, Arrays.copyOfRange(point, k * width, (k + 1) * width), predictor[k]);
    }
    for (int i = 0; i < weights.length; i++) {
      double shift = 0;
      for (double[] odds : predictor) {
        shift = odds[i] > shift + 300 ? odds[i] : shift;
      }
      double sum = shift == 0 ? 1 : Math.exp(-shift);
      for (int k = 0; k < response.length; k++) {
        probability[k][i] = Math.exp(predictor[k][i] - shift);
        sum += probability[k][i];
      }
      for (double[] share : probability) {
        share[i] /= sum;
      }
      normaliser[i] = shift + Math.log(sum);
    }
  }

  @Override
  public double value() {
    double value = -Vectors.dot(weights, normaliser);
    for (int k = 0; k < response.length; k++) {
      Vectors.multiply(weights, response[k], work, 0, work.length);
      value += Vectors.dot(work, predictor[k]);
    }
    return value;
  }

  @Override
  public void derivatives(double[] gradient, double[][] information) {
    int width = columns.length;
    for (int k = 0; k < response.length; k++) {
      double[] observed = response[k];
      double[] expected = probability[k];
      for (int i = 0; i < work.length; i++) {
        work[i] = weights[i] * (observed[i] - expected[i]);
      }
      for (int a = 0; a < width; a++) {
        gradient[k * width + a] = Vectors.dot(work, columns[a]);
      }
      for (int l = 0; l <= k; l++) {
        double same = k == l ? 1 : 0;
        double[] other = probability[l];
        for (int i = 0; i < work.length; i++) {
          work[i] = weights[i] * expected[i] * (same - other[i]);
        }
        for (int a = 0; a < width; a++) {
          Vectors.multiply(work, columns[a], product, 0, work.length);
          for (int b = 0; b <= a; b++) {
            double entry = Vectors.dot(product, columns[b]);
            information[k * width + a][l * width + b] = entry;
            information[k * width + b][l * width + a] = entry;
          }
        }
      }
    }
  }

  @Override
  public double mass() {
    return mass;
  }

  @Override
  public double[] reach() {
    return reach;
  }

  /**
   * For two classes, where the likelihood stands at its maximum: from a target's slopes in the
   * coefficients to each row's influence on it.
   */
  public UnaryOperator<double[]> influence() {
    int size = response.length * columns.length;
    double[][] information = new double[size][size];
    derivatives(new double[size], information);
    Cholesky factor = new Cholesky(information, 1e-11 * mass, new boolean[size]);
    return slopes -> {
      double[] direction = factor.solve(slopes);
      double[] influence = new double[weights.length];
      double[] along = new double[weights.length];
      for (int k = 0; k < response.length; k++) {
        Vectors.combine(
            columns,
            Arrays.copyOfRange(direction, k * columns.length, (k + 1) * columns.length),
            along);
        for (int i = 0; i < along.length; i++) {
          influence[i] += along[i] * weights[i] * (response[k][i] - probability[k][i]);
        }
      }
      return influence;
    };
  }
}
