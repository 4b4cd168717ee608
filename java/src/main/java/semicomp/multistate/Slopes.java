package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Vectors;
import semicomp.proportional.ProportionalHazard;

/** The derivatives of one value of a curve in every hazard's log jumps and coefficients. */
final class Slopes {
  private final FittedModel model;
  private final double[][] byLogJump;

  /** With the baseline held at the covariates' centre. */
  private final double[][] byCoefficient;

  /** By hazard, the jump from which on there is no slope. */
  private final int[] ends;

  private double[] work = new double[0];

  Slopes(FittedModel model) {
    this.model = model;
    byLogJump = new double[model.hazards().size()][0];
    byCoefficient = new double[byLogJump.length][];
    Arrays.setAll(byCoefficient, h -> new double[fitted(h).coefficients().length]);
    ends = new int[byLogJump.length];
  }

  private ProportionalHazard fitted(int hazard) {
    return model.hazards().get(hazard).fitted();
  }

  /** Adds each subject's influence through every hazard's estimator, and sets all slopes to 0. */
  void addInfluence(List<Estimator> estimators, double[] influence) {
    for (int h = 0; h < estimators.size(); h++) {
      if (ends[h] > 0) {
        double[] room = work(byLogJump[h].length + 1);
        estimators
            .get(h)
            .addInfluence(new Gradient(byLogJump[h], ends[h], byCoefficient[h], room), influence);
        Arrays.fill(byLogJump[h], 0, ends[h], 0);
      }
      Arrays.fill(byCoefficient[h], 0);
    }
    Arrays.fill(ends, 0);
  }

  /** Room for so many numbers, which serves until the next call. */
  double[] work(int size) {
    work = work.length < size ? new double[size] : work;
    return work;
  }

  /** Whether there is any slope in a hazard's jumps. */
  boolean has(int hazard) {
    return ends[hazard] > 0;
  }

  /** The slopes in a hazard's log jumps, to be added to. */
  double[] byLogJump(int hazard) {
    return byLogJump(hazard, fitted(hazard).jumps().length);
  }

  private double[] byLogJump(int hazard, int end) {
    ends[hazard] = Math.max(ends[hazard], end);
    if (byLogJump[hazard].length == 0) {
      byLogJump[hazard] = new double[fitted(hazard).jumps().length];
    }
    return byLogJump[hazard];
  }

  /** Shares the slopes in the logs of some steps' first jumps among their hazards' own. */
  void addToJumps(Steps steps, int count, double[] slopes) {
    for (int e = 0; e < count; e++) {
      int first = steps.first(e);
      int last = steps.last(e);
      if (slopes[e] == 0) {
        continue;
      }
      double[] own = byLogJump(steps.hazard(e), last);
      if (last == first + 1) {
        own[first] += slopes[e];
      } else {
        Vectors.addScaled(
            own, slopes[e] / steps.size(e), fitted(steps.hazard(e)).moved(), first, last);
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
