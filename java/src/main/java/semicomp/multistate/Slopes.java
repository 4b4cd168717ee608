package semicomp.multistate;

import java.util.Arrays;
import semicomp.numeric.Vectors;
import semicomp.proportional.ProportionalHazard;

/** The derivatives of one value of a curve in every hazard's log jumps and coefficients. */
final class Slopes {
  private final FittedModel model;
  private final double[][] byLogJump;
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

  /** Whether anything was added for a hazard. */
  boolean involves(int hazard) {
    return byLogJump[hazard] != null;
  }

  double[] byLogJump(int hazard) {
    if (!involves(hazard)) {
      byLogJump[hazard] = new double[fitted(hazard).jumps().length];
    }
    return byLogJump[hazard];
  }

  /** With the baseline held at the covariates' centre. */
  double[] byCoefficient(int hazard) {
    return byCoefficient[hazard];
  }

  /** Shares a slope in the log of a merged jump among the hazard's own. */
  void addToJumps(Steps steps, int jump, double slope) {
    double[] own = byLogJump(steps.hazard(jump));
    int first = steps.first(jump);
    if (steps.last(jump) == first + 1) {
      own[first] += slope;
    } else {
      Vectors.addScaled(
          own,
          slope / steps.size(jump),
          fitted(steps.hazard(jump)).moved(),
          first,
          steps.last(jump));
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
