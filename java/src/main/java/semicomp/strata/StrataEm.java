package semicomp.strata;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.cohort.Spells;
import semicomp.numeric.ConcaveLikelihood;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.NewtonSteps;
import semicomp.numeric.Squarem;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxLikelihood;
import semicomp.proportional.CoxStack;

/**
 * One pass of the EM in Appendix B of Gao, Xia and Chan's preprint, in O(n p^2), with one Newton
 * step for each regression. The state is the Cox models' and then the membership coefficients.
 */
final class StrataEm implements Squarem.Pass {
  /** A linear predictor that spans more than this is on its way to infinity. */
  private static final double RUNAWAY_SPAN = 25;

  private static final double VANISHED = 1e-9;

  private static final double HOPELESS_SPAN = 150;

  /** A runaway fit stops when this many passes together gain less than {@link #LAST_GAIN}. */
  private static final int PATIENCE = 10;

  private static final double LAST_GAIN = 1e-4;

  /** From further out, a mixture of passes can change which maximum is found. */
  private static final double NEAR = 0.002;

  private final StrataDesign design;
  private final double[] weights;
  private final double precision;
  private final CoxLikelihood[] likelihoods = new CoxLikelihood[StrataBlock.PROCESSES];
  private final double[][] spellWeights = new double[StrataBlock.PROCESSES][];
  private final double[][] posterior;
  private final Logit membership;
  private final NewtonSteps membershipSteps;
  private final CoxStack stack;
  private final boolean[][] aliased = new boolean[StrataBlock.PROCESSES + 1][];
  private boolean[][] held = aliased;
  private double penalty;
  private double checkpoint = Double.NEGATIVE_INFINITY;
  private int passesAway;

  /** A workspace for one set of case weights and one prior precision, which is 0 for no prior. */
  StrataEm(StrataDesign design, double[] weights, double precision) {
    this.design = design;
    this.weights = weights;
    this.precision = precision;
    posterior =
        StrataParameters.normalise(
            Arrays.stream(design.logPossible).map(double[]::clone).toArray(double[][]::new));
    membership = new Logit(design.membership, weights, Arrays.copyOf(posterior, 2));
    membershipSteps = new NewtonSteps(membership, 0);
    Arrays.setAll(likelihoods, k -> new CoxLikelihood(design.processes[k]));
    Arrays.setAll(spellWeights, k -> new double[design.stratum[k].length]);
    weighSpells();
    Arrays.setAll(aliased, k -> Newton.aliased(regression(k)));
    stack = new CoxStack(likelihoods);
  }

  /** By model, the coefficients that these weights say nothing about. */
  boolean[][] aliased() {
    return aliased;
  }

  /** The state after one pass from the given coefficients, aliased ones at 0, and jumps. */
  double[] stateAfter(double[][] points, double[][] jumps) {
    for (int k = 0; k < points.length; k++) {
      for (int a = 0; a < points[k].length; a++) {
        points[k][a] = aliased[k][a] ? 0 : points[k][a];
      }
    }
    double[] state = Vectors.join(new double[stack.size()], points[StrataBlock.MEMBERSHIP]);
    for (int k = 0; k < StrataBlock.PROCESSES; k++) {
      stack.place(k, points[k], jumps[k], state);
    }
    expect(state);
    maximise(state, state);
    return state;
  }

  /** Lets the baselines alone settle, so that given coefficients are a true start. */
  void settleBaselines(double[] state) {
    held = new boolean[aliased.length][2 * design.width];
    Arrays.stream(held).forEach(flags -> Arrays.fill(flags, true));
    for (int pass = 0; pass < 50; pass++) {
      apply(state, state);
    }
    held = aliased;
  }

  /** The four models' coefficients in a state. */
  double[][] points(double[] state) {
    double[][] points = new double[StrataBlock.PROCESSES + 1][];
    Arrays.setAll(
        points, k -> k < StrataBlock.PROCESSES ? stack.point(state, k) : membershipPoint(state));
    return points;
  }

  private double[] membershipPoint(double[] state) {
    return Arrays.copyOfRange(state, stack.size(), state.length);
  }

  /** The jumps where {@link #objective} was last evaluated. */
  double[][] jumps() {
    return IntStream.range(0, StrataBlock.PROCESSES)
        .mapToObj(k -> stack.jumps(k).clone())
        .toArray(double[][]::new);
  }

  /** What the prior took off the last objective. */
  double penalty() {
    return penalty;
  }

  /** The penalised log-likelihood. */
  double objective(double[] state) {
    penalty = 0;
    for (double[] point : points(state)) {
      penalty += precision / 2 * Vectors.dot(point, point);
    }
    return stack.moveTo(state) + expect(state) - penalty;
  }

  @Override
  public double near() {
    return NEAR;
  }

  @Override
  public double apply(double[] from, double[] to) {
    double value = objective(from);
    if (Double.isFinite(value)) {
      maximise(from, to);
    }
    return value;
  }

  /** The E-step; returns the log-likelihood but for the log jumps, which all strata share. */
  private double expect(double[] state) {
    membership.moveTo(membershipPoint(state));
    for (int u = 0; u < 3; u++) {
      System.arraycopy(design.logPossible[u], 0, posterior[u], 0, weights.length);
      if (u != StrataBlock.NEVER) {
        Vectors.addScaled(posterior[u], 1, membership.predictor(u));
      }
    }
    for (int k = 0; k < StrataBlock.PROCESSES; k++) {
      Spells spells = design.processes[k].sets().spells();
      int[] stratum = design.stratum[k];
      double[] predictor = likelihoods[k].predictor();
      double[] hazard = stack.hazards(k);
      for (int r = 0; r < stratum.length; r++) {
        posterior[stratum[r]][spells.subject()[r]] +=
            (spells.event()[r] ? predictor[r] : 0) - hazard[r];
      }
    }
    double value = -Vectors.dot(weights, membership.normaliser());
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        value += weights[i] * StrataParameters.normalise(posterior, i);
      } else {
        posterior[0][i] = 0;
        posterior[1][i] = 0;
        posterior[2][i] = 0;
      }
    }
    return value;
  }

  private void weighSpells() {
    for (int k = 0; k < StrataBlock.PROCESSES; k++) {
      int[] subject = design.processes[k].sets().spells().subject();
      int[] stratum = design.stratum[k];
      for (int r = 0; r < subject.length; r++) {
        spellWeights[k][r] = weights[subject[r]] * posterior[stratum[r]][subject[r]];
      }
      likelihoods[k].weigh(spellWeights[k]);
    }
  }

  private void maximise(double[] from, double[] to) {
    weighSpells();
    double[] point =
        membershipSteps.from(membershipPoint(from), held[StrataBlock.MEMBERSHIP], precision);
    stack.step(from, to, held, precision, 0);
    System.arraycopy(point, 0, to, stack.size(), point.length);
  }

  /** The span of a model's linear predictor; 0 under a prior, which keeps every maximum finite. */
  private double span(int model) {
    return precision > 0
        ? 0
        : model < StrataBlock.PROCESSES ? likelihoods[model].span() : membership.span();
  }

  /**
   * Whether a model has run off where {@link #objective} was last evaluated. Its information can
   * vanish, and stop the climb as if it had converged, a little before its span is large enough.
   */
  boolean hasRunOff(int model) {
    weighSpells();
    return span(model) > RUNAWAY_SPAN
        || (span(model) > RUNAWAY_SPAN / 2
            && !Arrays.equals(aliased[model], Newton.flat(regression(model), VANISHED)));
  }

  private ConcaveLikelihood regression(int model) {
    return model < StrataBlock.PROCESSES ? likelihoods[model] : membership;
  }

  @Override
  public boolean runsOff(double objective, double[] next) {
    double span = 0;
    for (int model = 0; model <= StrataBlock.MEMBERSHIP; model++) {
      span = Math.max(span, span(model));
    }
    passesAway = span > RUNAWAY_SPAN ? passesAway + 1 : 0;
    if (passesAway % PATIENCE != 1) {
      return span > HOPELESS_SPAN;
    }
    boolean flat = passesAway > 1 && objective - checkpoint < LAST_GAIN;
    checkpoint = objective;
    return flat;
  }
}
