package semicomp.family;

import java.util.Arrays;
import semicomp.cohort.Transition;
import semicomp.inference.Clusters;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Matrices;
import semicomp.numeric.SmoothFunction;
import semicomp.numeric.Vectors;

/** The weighted log-likelihood of a sample, in the user's unit of time. */
public final class FamilyLikelihood implements SmoothFunction {
  private final FamilySample sample;
  private final double[] weights;
  private final PathSums sums;
  private final PathValues predictors;
  private final PathValues byPredictor;

  public FamilyLikelihood(FamilySample sample, double[] weights) {
    this.sample = sample;
    this.weights = weights;
    sums = sample.sums();
    predictors = PathValues.withRoom(weights.length);
    byPredictor = PathValues.withRoom(weights.length);
  }

  @Override
  public double at(double[] point, double[] gradient) {
    Arrays.fill(gradient, 0);
    sums.moveTo(point);
    double total = 0;
    for (int batch = 0; batch < sample.batches(); batch++) {
      Paths paths = sample.paths(batch);
      int from = sample.offset(batch);
      double[] values = forward(point, paths, from);
      for (int i = 0; i < paths.subjects(); i++) {
        total += weights[from + i] * values[i];
      }
      sums.backward(paths, 0, paths.subjects(), weights, byPredictor, from);
      int at = 0;
      for (Transition transition : Transition.values()) {
        double[] slopes = byPredictor.get(transition);
        for (double[] column : sample.columns().get(transition)) {
          gradient[at++] += Vectors.dot(column, slopes, from, from + paths.subjects());
        }
      }
    }
    sums.drain(gradient);
    return total;
  }

  @Override
  public boolean lostAt(double[] point) {
    return sample.tooNarrow(point);
  }

  private double[] forward(double[] point, Paths paths, int from) {
    int to = from + paths.subjects();
    int at = 0;
    for (Transition transition : Transition.values()) {
      double[] predictor = predictors.get(transition);
      Arrays.fill(predictor, from, to, 0);
      for (double[] column : sample.columns().get(transition)) {
        Vectors.addScaled(predictor, point[at++], column, from, to);
      }
    }
    return sums.forward(paths, predictors, from);
  }

  private interface Visitor {
    void visit(Paths paths, int inBatch, int subject);
  }

  private void eachSubject(double[] point, Visitor visitor) {
    sums.moveTo(point);
    for (int batch = 0; batch < sample.batches(); batch++) {
      Cancellation.check();
      Paths paths = sample.paths(batch);
      forward(point, paths, sample.offset(batch));
      for (int i = 0; i < paths.subjects(); i++) {
        visitor.visit(paths, i, sample.offset(batch) + i);
      }
    }
  }

  /** The sum over clusters of the outer products of their weighted scores. */
  double[][] scoreProducts(double[] point, Clusters clusters) {
    double[][] totals = new double[clusters.count()][point.length];
    eachSubject(
        point,
        (paths, inBatch, i) ->
            Vectors.addScaled(
                totals[clusters.of()[i]],
                weights[i],
                sums.score(paths, inBatch, sample.columns(), i)));
    return Matrices.outerSum(totals, point.length);
  }

  /** Each subject's posterior mean frailty. */
  double[] frailties(double[] point) {
    double[] means = new double[weights.length];
    eachSubject(point, (paths, inBatch, i) -> means[i] = sums.frailty(paths, inBatch));
    return means;
  }
}
