package semicomp.inference;

import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.cohort.Spells;
import semicomp.numeric.Cholesky;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;

/**
 * One Newton step of a Cox model, as a test of each coefficient where the likelihood stands.
 *
 * @param errors the steps' standard errors; NaN for a column that the others explain
 */
public record CoxStep(double[] steps, double[] errors) {
  /** Each step over its error. */
  public double[] statistics() {
    return IntStream.range(0, steps.length).mapToDouble(a -> steps[a] / errors[a]).toArray();
  }

  /** With errors from the information, or sandwich errors over the clusters if there are any. */
  public static CoxStep of(CoxLikelihood likelihood, Spells spells, Optional<Clusters> clusters) {
    int width = likelihood.reach().length;
    double[] gradient = new double[width];
    double[][] information = new double[width][width];
    likelihood.derivatives(gradient, information);
    Cholesky factor = new Cholesky(information, 1e-10 * likelihood.mass(), new boolean[width]);
    double[][] scores = new double[clusters.isPresent() ? width : 0][];
    for (int a = 0; a < scores.length; a++) {
      double[] bySubject = new double[clusters.orElseThrow().of().length];
      spells.addBySubject(likelihood.scores(a), bySubject);
      scores[a] = clusters.orElseThrow().totals(bySubject);
    }
    boolean[] dropped = factor.dropped();
    double[] errors = new double[width];
    for (int a = 0; a < width; a++) {
      double[] unit = new double[width];
      unit[a] = 1;
      double[] inverse = factor.solve(unit);
      double variance = inverse[a];
      if (clusters.isPresent()) {
        double[] influence = new double[scores[a].length];
        Vectors.combine(scores, inverse, influence);
        variance = Vectors.dot(influence, influence);
      }
      errors[a] = dropped[a] ? Double.NaN : Math.sqrt(variance);
    }
    return new CoxStep(factor.solve(gradient), errors);
  }
}
