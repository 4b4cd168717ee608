package semicomp.multistate;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * Values of a standard normal frailty and their weights. The trapezoidal rule converges
 * geometrically on risks, whereas a Gauss-Hermite rule of fixed size loses digits once the standard
 * deviation passes 1.
 */
record FrailtyNodes(double[] values, double[] weights) {
  /** Enough to give a risk to within a tenth of the tolerance, and at best to about 1e-10. */
  static FrailtyNodes of(FittedModel model, double tolerance) {
    return of(model.hazards().stream().mapToDouble(Hazard::frailty).max().orElse(0), tolerance);
  }

  /** The same from the largest standard deviation in any linear predictor. */
  static FrailtyNodes of(double sd, double tolerance) {
    double digits = -Math.log(Math.max(1e-10, tolerance / 10));
    double step = Math.min(1.2, 14.5 / digits) / Math.sqrt(1 + 3 * sd * sd);
    int half = sd == 0 ? 0 : (int) Math.ceil(Math.sqrt(1.8 * digits) / step);
    double[] values = IntStream.rangeClosed(-half, half).mapToDouble(q -> q * step).toArray();
    double[] weights = Arrays.stream(values).map(b -> Math.exp(-b * b / 2)).toArray();
    Vectors.scale(weights, 1 / Vectors.sum(weights));
    return new FrailtyNodes(values, weights);
  }

  int size() {
    return values.length;
  }

  /** Each row's values repeated for each value of the frailty. */
  double[] repeated(double[] byRow) {
    double[] repeated = new double[byRow.length * size()];
    Arrays.setAll(repeated, k -> byRow[k / size()]);
    return repeated;
  }

  /** Each row's mean over the frailty. */
  double[] means(double[] crossed) {
    double[] means = new double[crossed.length / size()];
    for (int k = 0; k < crossed.length; k++) {
      means[k / size()] += weights[k % size()] * crossed[k];
    }
    return means;
  }

  /** Each row at each value of the frailty. */
  Rows cross(Rows rows, FittedModel model) {
    int count = size();
    if (count == 1) {
      return rows;
    }
    double[] shares = new double[rows.size() * count];
    Arrays.setAll(shares, k -> rows.weights()[k / count] * weights[k % count]);
    double[][] predictors = new double[rows.predictors().length][shares.length];
    for (int h = 0; h < predictors.length; h++) {
      double[] own = rows.predictors()[h];
      double sd = model.hazards().get(h).frailty();
      Arrays.setAll(predictors[h], k -> own[k / count] + sd * values[k % count]);
    }
    return new Rows(predictors, shares);
  }
}
