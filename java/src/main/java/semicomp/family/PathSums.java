package semicomp.family;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.numeric.Vectors;

/**
 * Subjects' log-likelihoods as sums over their paths, and their derivatives. It serves one thread.
 */
final class PathSums {
  private final PathLaw law;
  private final int[] timedColumns;
  private final int timedAt;
  private double[] point = new double[0];
  private PathValues predictors = PathValues.withRoom(0);
  private PathValues byPredictor = predictors;
  private double[] logs = new double[0];

  /** Each path's share of its subject's sum; -1 for a divisor. */
  private double[] shares = logs;

  private double[] weighted = logs;
  private double[] values = logs;
  private final double[] byTimed;

  /** If strict, parameters that make a hazard negative give NaN. */
  PathSums(Layout layout, OnsetTerms terms, int resolution, boolean strict) {
    law = layout.law(resolution, strict);
    timedColumns = terms.columns();
    timedAt = layout.slopesAt(Transition.DEATH_AFTER);
    byTimed = new double[timedColumns.length];
  }

  void moveTo(double[] parameters) {
    point = parameters;
    law.moveTo(parameters);
  }

  /** Room for each path's own predictors, to be filled before {@link #forward(Paths)}. */
  PathValues predictors(Paths paths) {
    if (logs.length < paths.size()) {
      predictors = PathValues.withRoom(paths.size());
      byPredictor = PathValues.withRoom(paths.size());
      logs = new double[paths.size()];
      shares = new double[paths.size()];
      weighted = new double[paths.size()];
    }
    if (values.length < paths.subjects()) {
      values = new double[paths.subjects()];
    }
    return predictors;
  }

  /** Each subject's log-likelihood, all of them having the same predictors. */
  double[] forward(Paths paths, double illness, double death, double deathAfter) {
    predictors(paths);
    Arrays.fill(predictors.illness(), 0, paths.size(), illness);
    Arrays.fill(predictors.death(), 0, paths.size(), death);
    Arrays.fill(predictors.deathAfter(), 0, paths.stop().size(), deathAfter);
    return forward(paths);
  }

  /** The same from predictors by subject, of whom these paths' first has the given number. */
  double[] forward(Paths paths, PathValues bySubject, int offset) {
    predictors(paths);
    int[] illBefore = paths.illBefore();
    for (int i = 0, j = 0; i < paths.subjects(); i++) {
      for (; j < paths.first()[i + 1]; j++) {
        predictors.illness()[j] = bySubject.illness()[offset + i];
        predictors.death()[j] = bySubject.death()[offset + i];
        // A path that stays healthy writes to a place that the next through illness will take.
        predictors.deathAfter()[illBefore[j]] = bySubject.deathAfter()[offset + i];
      }
    }
    return forward(paths);
  }

  /** The same from the predictors in place. The result lasts until the next call. */
  double[] forward(Paths paths) {
    for (int a = 0; a < paths.timed().length; a++) {
      Vectors.addScaled(
          predictors.deathAfter(),
          point[timedAt + timedColumns[a]],
          paths.timed()[a],
          0,
          paths.stop().size());
    }
    law.forward(paths, predictors, logs);
    for (int i = 0; i < paths.subjects(); i++) {
      int from = paths.first()[i];
      double divisor = 0;
      if (paths.late()[i]) {
        divisor = logs[from];
        shares[from++] = -1;
      }
      values[i] = logSum(paths.logWeights(), from, paths.first()[i + 1]) - divisor;
    }
    return values;
  }

  private double logSum(double[] logWeights, int from, int to) {
    if (to == from + 1) {
      shares[from] = 1;
      return logs[from] + logWeights[from];
    }
    double top = -Double.MAX_VALUE;
    for (int j = from; j < to; j++) {
      logs[j] += logWeights[j];
      top = logs[j] > top ? logs[j] : top;
    }
    double total = 0;
    for (int j = from; j < to; j++) {
      shares[j] = Math.exp(logs[j] - top);
      total += shares[j];
    }
    double scale = 1 / total;
    for (int j = from; j < to; j++) {
      shares[j] *= scale;
    }
    return top + Math.log(total);
  }

  /**
   * Differentiates a weighted sum of the last log-likelihoods of the subjects in [from, to). It
   * writes the derivatives in their predictors and keeps the others for {@link #drain}. Weights and
   * derivatives are by subject, as for {@link #forward(Paths, PathValues, int)}.
   */
  void backward(Paths paths, int from, int to, double[] weights, PathValues bySubject, int offset) {
    int[] first = paths.first();
    int[] illBefore = paths.illBefore();
    for (int i = from, j = first[from]; i < to; i++) {
      for (; j < first[i + 1]; j++) {
        weighted[j] = weights[offset + i] * shares[j];
      }
    }
    law.backward(paths, first[from], first[to], weighted, byPredictor);
    for (int i = from, j = first[from]; i < to; i++) {
      double illness = 0;
      double death = 0;
      double deathAfter = 0;
      for (; j < first[i + 1]; j++) {
        illness += byPredictor.illness()[j];
        death += byPredictor.death()[j];
        deathAfter += illBefore[j + 1] > illBefore[j] ? byPredictor.deathAfter()[illBefore[j]] : 0;
      }
      bySubject.illness()[offset + i] = illness;
      bySubject.death()[offset + i] = death;
      bySubject.deathAfter()[offset + i] = deathAfter;
    }
    for (int a = 0; a < paths.timed().length; a++) {
      byTimed[a] +=
          Vectors.dot(
              paths.timed()[a],
              byPredictor.deathAfter(),
              illBefore[first[from]],
              illBefore[first[to]]);
    }
  }

  /** Adds the derivatives that were kept to a gradient, and forgets them. */
  void drain(double[] gradient) {
    law.drain(gradient);
    for (int a = 0; a < byTimed.length; a++) {
      gradient[timedAt + timedColumns[a]] += byTimed[a];
      byTimed[a] = 0;
    }
  }

  /** The gradient of one subject's last log-likelihood, whose scaled covariates are in a row. */
  double[] score(Paths paths, int subject, ByTransition<double[][]> columns, int row) {
    PathValues own = PathValues.withRoom(1);
    backward(paths, subject, subject + 1, new double[] {1}, own, -subject);
    double[] gradient = new double[point.length];
    int at = 0;
    for (Transition transition : Transition.values()) {
      for (double[] column : columns.get(transition)) {
        gradient[at++] = column[row] * own.get(transition)[0];
      }
    }
    drain(gradient);
    return gradient;
  }

  /** The posterior mean of the frailty of one of the last subjects. */
  double frailty(Paths paths, int subject) {
    double mean = 0;
    for (int j = paths.first()[subject] + (paths.late()[subject] ? 1 : 0);
        j < paths.first()[subject + 1];
        j++) {
      mean += shares[j] * law.frailty(j);
    }
    return mean;
  }
}
