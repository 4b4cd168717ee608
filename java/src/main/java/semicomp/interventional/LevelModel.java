package semicomp.interventional;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.multistate.Estimator;
import semicomp.multistate.Hazard;
import semicomp.numeric.Convergence;
import semicomp.numeric.Logit;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Vectors;
import semicomp.proportional.ProportionalHazard;

/**
 * One arm's logistic model of being above a level at a visit, given at least that level
 * (docs/methods.md, section 8). Its columns are the visits but the first, the covariates, and the
 * state before the visit. Coefficients are on the user's scale, after an intercept.
 */
final class LevelModel {
  private final Visits visits;
  private final int[] subjects;
  private final Scaling scaling;
  private final double[][] design;
  private final double[][] above;

  LevelModel(Visits visits, ConfoundedStates states, int arm, int level, double[][] covariates) {
    this.visits = visits;
    int size = visits.cohort().size();
    int count = visits.times().length;
    IntUnaryOperator state = c -> visits.state(c % size, c / size, states.levels());
    int[] cells =
        IntStream.range(0, size * count)
            .filter(
                c -> visits.cohort().arm()[c % size] == arm && visits.attends(c % size, c / size))
            .filter(c -> visits.levels()[c / size + 1][c % size] >= level)
            .filter(c -> !states.split() || state.applyAsInt(c) < states.levels())
            .toArray();
    subjects = Arrays.stream(cells).map(c -> c % size).toArray();
    double[][] terms =
        IntStream.range(0, 2 * states.levels())
            .mapToObj(s -> states.terms(s, !states.split()))
            .toArray(double[][]::new);
    double[][] columns =
        Stream.of(
                IntStream.range(1, count)
                    .mapToObj(
                        v ->
                            Arrays.stream(cells).mapToDouble(c -> c / size == v ? 1 : 0).toArray()),
                Arrays.stream(Vectors.select(covariates, subjects)),
                IntStream.range(0, terms[0].length)
                    .mapToObj(
                        a ->
                            Arrays.stream(cells)
                                .mapToDouble(c -> terms[state.applyAsInt(c)][a])
                                .toArray()))
            .flatMap(part -> part)
            .toArray(double[][]::new);
    scaling = Scaling.robust(columns);
    design = Logit.withIntercept(scaling.apply(columns), subjects.length);
    above =
        new double[][] {
          Arrays.stream(cells)
              .mapToDouble(c -> visits.levels()[c / size + 1][c % size] > level ? 1 : 0)
              .toArray()
        };
  }

  /** The estimate, whose intercept is not shown. */
  Solution<double[]> fit(double[] weights, Convergence convergence) {
    Logit logit = new Logit(design, Vectors.select(weights, subjects), above);
    Newton.Maximum top = Newton.maximise(logit, new double[design.length], convergence);
    double[] slopes = scaling.toUser(slopes(top.point()));
    double[] odds =
        Vectors.join(new double[] {top.point()[0] - Vectors.dot(slopes, scaling.centre())}, slopes);
    return new Solution<>(
        new Estimate<>(slopes(top.mark(odds)), odds, top.status()), logit.value());
  }

  private static double[] slopes(double[] coefficients) {
    return Arrays.copyOfRange(coefficients, 1, coefficients.length);
  }

  /** The odds of stopping at the level, with a jump at each visit. */
  Hazard hazard(double[] odds) {
    int count = visits.times().length;
    double[] centre = Arrays.copyOfRange(scaling.centre(), count - 1, odds.length - 1);
    double[] slopes = Arrays.stream(odds, count, odds.length).map(slope -> -slope).toArray();
    double[] jumps = new double[count];
    Arrays.setAll(
        jumps, v -> Math.exp(Vectors.dot(slopes, centre) - odds[0] - (v > 0 ? odds[v] : 0)));
    return visits.hazard(new ProportionalHazard(centre, slopes, jumps));
  }

  /**
   * From slopes in the intercept at the columns' centre and in the coefficients, to the influence.
   */
  BiConsumer<double[], double[]> influence(double[] odds, double[] weights) {
    Logit logit = new Logit(design, Vectors.select(weights, subjects), above);
    double[] intercept = {odds[0] + Vectors.dot(slopes(odds), scaling.centre())};
    logit.moveTo(Vectors.join(intercept, scaling.fromUser(slopes(odds))));
    UnaryOperator<double[]> byRow = logit.influence();
    return (slopes, influence) -> {
      double[] own =
          byRow.apply(Vectors.join(Arrays.copyOf(slopes, 1), scaling.toUser(slopes(slopes))));
      Vectors.addAt(influence, subjects, own);
    };
  }

  /** The influence on that hazard. */
  Estimator estimator(double[] odds, double[] weights) {
    BiConsumer<double[], double[]> fitted = influence(odds, weights);
    return (gradient, influence) -> {
      double[] byLogJump = gradient.byLogJump();
      double total = Vectors.sum(byLogJump);
      double[] slopes = Vectors.join(byLogJump, gradient.byCoefficient());
      for (int v = 0; v < byLogJump.length; v++) {
        slopes[v] = v == 0 ? total : byLogJump[v] - total * scaling.centre()[v - 1];
      }
      Vectors.scale(slopes, -1);
      fitted.accept(slopes, influence);
    };
  }
}
