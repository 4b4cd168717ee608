package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.numeric.Vectors;
import semicomp.proportional.ProportionalHazard;

/** The derivatives of one value of a curve in every hazard's log jumps and coefficients. */
final class Slopes {
  private final FittedModel model;
  private final double[][] byLogJump;

  /** With the baseline held at the covariates' centre. */
  private final double[][] byCoefficient;

  Slopes(FittedModel model) {
    this.model = model;
    byLogJump = new double[model.hazards().size()][];
    byCoefficient = new double[byLogJump.length][];
    Arrays.setAll(byCoefficient, h -> new double[fitted(h).coefficients().length]);
  }

  private ProportionalHazard fitted(int hazard) {
    return model.hazards().get(hazard).fitted();
  }

  /** Adds each subject's influence through every hazard's estimator, and forgets the jumps. */
  void addInfluence(List<Estimator> estimators, double[] influence) {
    for (int h = 0; h < estimators.size(); h++) {
      if (involves(h)) {
        estimators.get(h).addInfluence(byLogJump[h], byCoefficient[h], influence);
      }
    }
    Arrays.fill(byLogJump, null);
  }

  private boolean involves(int hazard) {
    return byLogJump[hazard] != null;
  }

  double[] byLogJump(int hazard) {
    if (!involves(hazard)) {
      byLogJump[hazard] = new double[fitted(hazard).jumps().length];
    }
    return byLogJump[hazard];
  }

  /**
   * Shares the slope in the log of each of some steps' jumps, from place 1, among the hazard's own.
   */
  void addToJumps(Steps steps, double[] slopes, Flows flows) {
    IntStream.range(0, byLogJump.length).filter(h -> flows.notes[h] > 0).forEach(this::byLogJump);
    for (int e = 0; e + 1 < slopes.length; e++) {
      double[] own = byLogJump[steps.hazard(e)];
      if (own != null && steps.last(e) == steps.first(e) + 1) {
        own[steps.first(e)] += slopes[e + 1];
      } else if (own != null) {
        Vectors.addScaled(
            own,
            slopes[e + 1] / steps.size(e),
            fitted(steps.hazard(e)).moved(),
            steps.first(e),
            steps.last(e));
      }
    }
  }

  /** Shares a slope among a hazard's finite jumps from the first to before the last, by size. */
  void addToRun(int hazard, int first, int last, double slope) {
    double[] jumps = fitted(hazard).moved();
    double[] own = byLogJump(hazard);
    double size = Arrays.stream(jumps, first, last).filter(Double::isFinite).sum();
    for (int j = first; j < last; j++) {
      own[j] += Double.isFinite(jumps[j]) ? slope * Vectors.ratio(jumps[j], size) : 0;
    }
  }

  /** Adds a slope in the predictor of one transition, out of a state entered at some time. */
  void addToTerms(int hazard, int transition, double onset, double slope) {
    StateModel.CountingProcess process = model.process(hazard);
    double[] terms = process.transitions().get(transition).terms();
    int first = model.hazards().get(hazard).firstTerm(process);
    for (int a = first; a < byCoefficient[hazard].length; a++) {
      double term = a - first < terms.length ? terms[a - first] : onset;
      byCoefficient[hazard][a] += slope * (term - fitted(hazard).centre()[a]);
    }
  }

  /** Adds the slopes in the predictors of some rows, which begin at a row of the covariates. */
  void addToCovariates(int hazard, double[] byPredictor, double[][] covariates, int from) {
    int width = model.hazards().get(hazard).firstTerm(model.process(hazard));
    for (int a = 0; a < width; a++) {
      double centre = fitted(hazard).centre()[a];
      for (int i = 0; i < byPredictor.length; i++) {
        byCoefficient[hazard][a] += byPredictor[i] * (covariates[a][from + i] - centre);
      }
    }
  }
}
