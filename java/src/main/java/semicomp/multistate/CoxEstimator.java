package semicomp.multistate;

import java.util.Arrays;
import java.util.function.Function;
import semicomp.cohort.RiskSets;
import semicomp.numeric.Cholesky;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxModel;
import semicomp.proportional.EfronLikelihood;
import semicomp.proportional.PartialLikelihood;
import semicomp.proportional.ProportionalHazard;
import semicomp.proportional.TieRule;

/**
 * The influence on a Cox model without a frailty. A subject moves the coefficients by the inverse
 * information times their score, and the jumps both directly and through the coefficients.
 */
public final class CoxEstimator {
  private final CoxModel model;
  private final ProportionalHazard fitted;
  private final int[] subjects;
  private final Function<RiskSets, Increments> incrementsOn;
  private final Coefficients coefficients;

  /**
   * All that is kept of the partial likelihood.
   *
   * @param scores by standardised coefficient, the weighted score of each subject who has a spell
   */
  private record Coefficients(Cholesky information, int[] subjects, double[][] scores) {
    void addInfluence(double[] slopes, double[] influence) {
      double[] step = information.solve(slopes);
      double[] own = new double[subjects.length];
      Vectors.combine(scores, step, own);
      Vectors.addAt(influence, subjects, own);
    }
  }

  /** From the subject of each spell, and the cohort's weights. */
  public CoxEstimator(
      CoxModel model, ProportionalHazard fitted, int[] subjects, double[] weights, TieRule ties) {
    this.model = model;
    this.fitted = fitted;
    this.subjects = subjects;
    double[] own = Vectors.select(weights, subjects);
    CoxLikelihood breslow = new CoxLikelihood(model.design());
    breslow.weigh(own);
    breslow.moveTo(model.scaling().fromUser(fitted.coefficients()));
    PartialLikelihood partial =
        ties == TieRule.EFRON ? EfronLikelihood.of(model.design(), breslow) : breslow;
    coefficients = coefficients(partial);
    double[] risks = new double[own.length];
    Vectors.multiply(own, breslow.risk(), risks, 0, risks.length);
    boolean careful = breslow.span() > 12;
    incrementsOn = sets -> new Increments(sets, subjects, own, risks, careful);
  }

  private Coefficients coefficients(PartialLikelihood partial) {
    int width = model.design().width();
    double[][] matrix = new double[width][width];
    partial.derivatives(new double[width], matrix);
    int[] place = new int[subjects.length];
    int[] distinct = new int[subjects.length];
    int count = 0;
    for (int r = 0; r < place.length; r++) {
      count += r > 0 && subjects[r] == subjects[r - 1] ? 0 : 1;
      place[r] = count - 1;
      distinct[count - 1] = subjects[r];
    }
    double[][] scores = new double[width][count];
    for (int a = 0; a < width; a++) {
      Vectors.addAt(scores[a], place, partial.scores(a));
    }
    return new Coefficients(
        new Cholesky(matrix, 1e-11 * partial.mass(), new boolean[width]),
        Arrays.copyOf(distinct, count),
        scores);
  }

  /** For slopes in the product limit's jumps, or in Breslow's. It does not hold on to the model. */
  public Estimator of(boolean productLimit) {
    Increments increments =
        incrementsOn.apply(productLimit ? model.inTurn() : model.design().sets());
    double[][] drifts =
        Arrays.stream(model.design().columns())
            .map(x -> increments.drift(x, productLimit))
            .toArray(double[][]::new);
    Scaling scaling = model.scaling();
    double[] centre = fitted.centre();
    Coefficients own = coefficients;
    Estimator atFixedRatios = increments.estimator(productLimit);
    return (gradient, influence) -> {
      atFixedRatios.addInfluence(gradient, influence);
      double[] byLogJump = gradient.byLogJump();
      double total = Vectors.sum(byLogJump, gradient.end());
      double[] slopes = new double[drifts.length];
      for (int a = 0; a < slopes.length; a++) {
        double recentred = gradient.byCoefficient()[a] + total * (centre[a] - scaling.centre()[a]);
        slopes[a] =
            recentred / scaling.scale()[a] + Vectors.dot(byLogJump, drifts[a], 0, gradient.end());
      }
      own.addInfluence(slopes, influence);
    };
  }
}
