package semicomp.proportional;

import java.util.Arrays;
import semicomp.numeric.NewtonSteps;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;

/**
 * Several Cox models inside an EM. Their part of its state is each model's coefficients followed by
 * the logs of its baseline jumps; a time whose events all have weight zero holds a placeholder.
 */
public final class CoxStack {
  private final CoxLikelihood[] likelihoods;
  private final NewtonSteps[] steps;
  private final Parallel parallel;
  private final int[] offset;
  private final double[][] jumps;
  private final double[][] hazards;

  /** Takes over likelihoods that are already weighed. Each step is a full Newton step. */
  public CoxStack(CoxLikelihood[] likelihoods) {
    this(likelihoods, 0, Parallel.NONE);
  }

  /** The same, with reuses as for {@link NewtonSteps}; they alter the path, but not a maximum. */
  public CoxStack(CoxLikelihood[] likelihoods, int reuses, Parallel parallel) {
    this.parallel = parallel;
    this.likelihoods = likelihoods;
    steps =
        Arrays.stream(likelihoods)
            .map(own -> new NewtonSteps(own, reuses))
            .toArray(NewtonSteps[]::new);
    offset = new int[likelihoods.length + 1];
    jumps = new double[likelihoods.length][];
    hazards = new double[likelihoods.length][];
    for (int k = 0; k < likelihoods.length; k++) {
      jumps[k] = new double[likelihoods[k].events().length];
      hazards[k] = new double[likelihoods[k].risk().length];
      offset[k + 1] = offset[k] + likelihoods[k].reach().length + jumps[k].length;
    }
  }

  /** The length of these models' part of the state. */
  public int size() {
    return offset[likelihoods.length];
  }

  /** One model's coefficients. */
  public double[] point(double[] state, int k) {
    return Arrays.copyOfRange(state, offset[k], offset[k + 1] - jumps[k].length);
  }

  /** One model's jumps where the stack stands. */
  public double[] jumps(int k) {
    return jumps[k];
  }

  /** The cumulative hazard of each of one model's spells where the stack stands. */
  public double[] hazards(int k) {
    return hazards[k];
  }

  /** Moves to a state, and gives its hazards on the user's scale. */
  public ProportionalHazard[] fitted(CoxModel[] models, double[] state) {
    moveTo(state);
    ProportionalHazard[] fitted = new ProportionalHazard[models.length];
    Arrays.setAll(fitted, k -> models[k].hazard(point(state, k), jumps[k]));
    return fitted;
  }

  /** Moves one model to given values, and writes the coefficients into a state. */
  public void place(int k, double[] point, double[] baseline, double[] state) {
    System.arraycopy(point, 0, state, offset[k], point.length);
    System.arraycopy(baseline, 0, jumps[k], 0, baseline.length);
    likelihoods[k].moveTo(point);
    likelihoods[k].cumulativeHazards(jumps[k], hazards[k]);
  }

  /** Moves to a state, and returns the weighted sum of the log jumps over the events. */
  public double moveTo(double[] state) {
    double[] sums = new double[likelihoods.length];
    parallel.each(sums.length, k -> sums[k] = moveTo(state, k));
    return Vectors.sum(sums);
  }

  private double moveTo(double[] state, int k) {
    double[] counts = likelihoods[k].events();
    int at = offset[k + 1] - counts.length;
    double sum = 0;
    for (int j = 0; j < counts.length; j++) {
      jumps[k][j] = counts[j] > 0 ? Math.exp(state[at + j]) : 0;
      sum += counts[j] * state[at + j];
    }
    likelihoods[k].moveTo(point(state, k));
    likelihoods[k].cumulativeHazards(jumps[k], hazards[k]);
    return sum;
  }

  /**
   * The M-step: one Newton step for each model, then Breslow's jumps.
   *
   * @param precision of a normal prior on the coefficients
   * @param logFactor is added to every log jump
   */
  public void step(
      double[] from, double[] to, boolean[][] held, double precision, double logFactor) {
    parallel.each(
        likelihoods.length,
        k -> {
          double[] point = steps[k].from(point(from, k), held[k], precision);
          System.arraycopy(point, 0, to, offset[k], point.length);
          double[] breslow = likelihoods[k].jumps();
          int at = offset[k] + point.length;
          for (int j = 0; j < breslow.length; j++) {
            to[at + j] = breslow[j] == 0 ? 0 : Math.log(breslow[j]) + logFactor;
          }
        });
  }
}
