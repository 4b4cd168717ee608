package semicomp.multistate;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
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
  private final Cholesky information;

  /** By standardised coefficient, each spell's weighted score. */
  private final double[][] scores;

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
    int width = model.design().width();
    double[][] matrix = new double[width][width];
    partial.derivatives(new double[width], matrix);
    information = new Cholesky(matrix, 1e-11 * partial.mass(), new boolean[width]);
    scores = IntStream.range(0, width).mapToObj(partial::scores).toArray(double[][]::new);
    double[] risks = new double[own.length];
    Vectors.multiply(own, breslow.risk(), risks, 0, risks.length);
    boolean careful = breslow.span() > 12;
    incrementsOn = sets -> new Increments(sets, subjects, own, risks, careful);
  }

  /** For slopes in the product limit's jumps, or in Breslow's. */
  public Estimator of(boolean productLimit) {
    Increments increments =
        incrementsOn.apply(productLimit ? model.inTurn() : model.design().sets());
    Estimator direct = increments.estimator(productLimit);
    double[][] drifts =
        Arrays.stream(model.design().columns())
            .map(x -> increments.drift(x, productLimit))
            .toArray(double[][]::new);
    Scaling scaling = model.scaling();
    return (byLogJump, byCoefficient, influence) -> {
      direct.addInfluence(byLogJump, byCoefficient, influence);
      double total = Vectors.sum(byLogJump);
      double[] slopes = new double[drifts.length];
      for (int a = 0; a < slopes.length; a++) {
        double recentred = byCoefficient[a] + total * (fitted.centre()[a] - scaling.centre()[a]);
        slopes[a] = recentred / scaling.scale()[a] + Vectors.dot(byLogJump, drifts[a]);
      }
      double[] bySpell = new double[subjects.length];
      Vectors.combine(scores, information.solve(slopes), bySpell);
      for (int r = 0; r < bySpell.length; r++) {
        influence[subjects[r]] += bySpell[r];
      }
    };
  }
}
