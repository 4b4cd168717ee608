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

  /** By hazard, the jumps that may have a slope: from the first to before the last. */
  private final int[] firsts;

  private final int[] lasts;
  private double[] work = new double[0];

  Slopes(FittedModel model) {
    this.model = model;
    byLogJump = new double[model.hazards().size()][0];
    byCoefficient = new double[byLogJump.length][];
    Arrays.setAll(byCoefficient, h -> new double[fitted(h).coefficients().length]);
    firsts = new int[byLogJump.length];
    lasts = new int[byLogJump.length];
    Arrays.fill(firsts, Integer.MAX_VALUE);
  }

  private ProportionalHazard fitted(int hazard) {
    return model.hazards().get(hazard).fitted();
  }

  /** Adds each subject's influence through every hazard's estimator, and sets all slopes to 0. */
  void addInfluence(List<Estimator> estimators, double[] influence) {
    for (int h = 0; h < estimators.size(); h++) {
      if (firsts[h] < lasts[h]) {
        double[] room = work(byLogJump[h].length + 1);
        estimators
            .get(h)
            .addInfluence(
                new Gradient(byLogJump[h], firsts[h], lasts[h], byCoefficient[h], room), influence);
        Arrays.fill(byLogJump[h], firsts[h], lasts[h], 0);
      }
      Arrays.fill(byCoefficient[h], 0);
    }
    Arrays.fill(firsts, Integer.MAX_VALUE);
    Arrays.fill(lasts, 0);
  }

  /** Room for so many numbers, which serves until the next call. */
  double[] work(int size) {
    work = work.length < size ? new double[size] : work;
    return work;
  }

  /** The slopes in a hazard's log jumps, to be added to. */
  double[] byLogJump(int hazard) {
    return byLogJump(hazard, 0, fitted(hazard).jumps().length);
  }

  private double[] byLogJump(int hazard, int first, int last) {
    firsts[hazard] = Math.min(firsts[hazard], first);
    lasts[hazard] = Math.max(lasts[hazard], last);
    if (byLogJump[hazard].length == 0) {
      byLogJump[hazard] = new double[fitted(hazard).jumps().length];
    }
    return byLogJump[hazard];
  }

  /** Shares the slopes in the logs of some steps' jumps among their hazards' own. */
  void addToJumps(Steps steps, int from, int to, double[] slopes) {
    for (int e = from; e < to; e++) {
      int first = steps.first(e);
      int last = steps.last(e);
      if (slopes[e] == 0) {
        continue;
      }
      double[] own = byLogJump(steps.hazard(e), first, last);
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
