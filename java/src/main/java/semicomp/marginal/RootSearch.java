package semicomp.marginal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import semicomp.frailty.CoxSystem;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.numeric.Broyden;
import semicomp.numeric.Convergence;
import semicomp.numeric.Curvature;
import semicomp.numeric.Matrices;
import semicomp.numeric.Newton;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/** Finds the roots of the score under one set of weights. It serves one thread. */
final class RootSearch {
  private static final double[] GRID = {1e-6, 0.1, 0.3, 0.6, 1, 1.5, 2.2, 3.2, 4.6, 6.5, 9, 13, 20};
  private static final double GRID_TOLERANCE = 1e-4;

  /** The grid is left once the pseudo-likelihood is this far under its best, and falling. */
  private static final double HOPELESS = 20;

  private static final int MOST_BISECTIONS = 12;

  private final MarginalDesign design;
  private final PseudoLikelihood likelihood;
  private final Convergence convergence;

  /** The Cox fits, which tell what is aliased or infinite whatever the variance. */
  private final Newton.Maximum[] tops = new Newton.Maximum[3];

  private final double[] plain;
  private final int[] free;
  private final Status status;

  /** The free coefficients that solve their own equations at a variance. */
  private record Knot(double variance, Broyden.Root root, double value, double slope) {}

  RootSearch(MarginalDesign design, double[] weights, Convergence convergence) {
    this.design = design;
    this.convergence = convergence;
    likelihood = new PseudoLikelihood(design, weights);
    Status worst = Status.CONVERGED;
    for (int k = 0; k < 3; k++) {
      tops[k] =
          Newton.maximise(
              likelihood.part(k), new double[design.models()[k].design().width()], convergence);
      worst = worst.and(design.models()[k].status(tops[k]));
    }
    status = worst;
    plain = Vectors.join(tops[0].point(), tops[1].point(), tops[2].point());
    free =
        IntStream.range(0, 3)
            .flatMap(
                k ->
                    IntStream.range(0, tops[k].held().length)
                        .filter(a -> !tops[k].held()[a])
                        .map(a -> design.start(k) + a))
            .toArray();
  }

  /** All coefficients, from the free ones at the head of a vector. */
  private double[] coefficients(double[] point) {
    double[] all = plain.clone();
    for (int a = 0; a < free.length; a++) {
      all[free[a]] = point[a];
    }
    return all;
  }

  /** The equations of the free coefficients and of log(1 + variance), in those. */
  private double[] joint(double[] point) {
    double variance = Math.expm1(point[free.length]);
    if (!(variance > 0)) {
      return Vectors.filled(point.length, Double.NaN);
    }
    double[] score = likelihood.at(coefficients(point), variance).score();
    return Vectors.join(Vectors.select(score, free), new double[] {score[plain.length]});
  }

  /** The roots, with the highest pseudo-likelihood first; or else where the search gave up. */
  List<Solution<CoxSystem.Parameters>> all() {
    double[] start = Vectors.select(plain, free);
    if (status != Status.CONVERGED) {
      return List.of(solution(start, 0, status));
    }
    List<Solution<CoxSystem.Parameters>> roots = new ArrayList<>();
    Knot last = knot(GRID[0], start, inverseInformation());
    Knot previous = last;
    double best = last.value;
    if (last.slope <= 0) {
      roots.add(solution(start, 0, Status.CONVERGED));
    }
    for (int k = 1; k < GRID.length && (last.slope > 0 || last.value > best - HOPELESS); k++) {
      Knot next = knot(GRID[k], along(previous, last, Math.log1p(GRID[k])), last.root.inverse());
      if (next.root.status() != Status.CONVERGED) {
        break;
      }
      if (last.slope > 0 && next.slope <= 0) {
        roots.add(between(last, next));
      }
      previous = last;
      last = next;
      best = Math.max(best, last.value);
    }
    if (!(last.slope <= 0)) {
      roots.add(
          solution(
              last.root.point(),
              last.variance,
              last.variance == GRID[GRID.length - 1] ? Status.DIVERGED : Status.STALLED));
    }
    roots.sort(Comparator.comparingDouble(root -> -root.logLikelihood()));
    return roots;
  }

  private double[][] inverseInformation() {
    double[][] information = new double[plain.length][plain.length];
    for (int k = 0; k < 3; k++) {
      int width = tops[k].point().length;
      double[][] own = new double[width][width];
      likelihood.part(k).moveTo(tops[k].point());
      likelihood.part(k).derivatives(new double[width], own);
      for (int a = 0; a < width; a++) {
        System.arraycopy(own[a], 0, information[design.start(k) + a], design.start(k), width);
      }
    }
    double[][] kept =
        Arrays.stream(free)
            .mapToObj(a -> Vectors.select(information[a], free))
            .toArray(double[][]::new);
    return new Curvature(
            free.length, IntStream.range(0, free.length).toArray(), Matrices.spectrum(kept))
        .inverse(1e-9);
  }

  /** The coefficients on the line through two knots, at a value of log(1 + variance). */
  private static double[] along(Knot one, Knot other, double at) {
    double span = Math.log1p(other.variance) - Math.log1p(one.variance);
    double share = span == 0 ? 0 : (at - Math.log1p(one.variance)) / span;
    double[] point = one.root.point().clone();
    Vectors.scale(point, 1 - share);
    Vectors.addScaled(point, share, other.root.point());
    return point;
  }

  private Knot knot(double variance, double[] start, double[][] inverse) {
    UnaryOperator<double[]> equations =
        point -> Vectors.select(likelihood.at(coefficients(point), variance).score(), free);
    Convergence rough = convergence.at(Math.max(GRID_TOLERANCE, convergence.tolerance()));
    Broyden.Root root = Broyden.solve(equations, start, inverse, rough);
    if (root.status() != Status.CONVERGED) {
      root =
          Broyden.solve(
              equations, start, Broyden.inverseJacobian(equations, start).orElse(inverse), rough);
    }
    PseudoLikelihood.Pass pass = likelihood.at(coefficients(root.point()), variance);
    return new Knot(variance, root, pass.value(), pass.score()[plain.length]);
  }

  /** The root between a rising and a falling knot, which close in until the joint search holds. */
  private Solution<CoxSystem.Parameters> between(Knot rising, Knot falling) {
    Knot low = rising;
    Knot high = falling;
    for (int round = 0; round < MOST_BISECTIONS; round++) {
      double left = Math.log1p(low.variance);
      double right = Math.log1p(high.variance);
      double guess = left + (right - left) * low.slope / (low.slope - high.slope);
      double[] start = Vectors.join(along(low, high, guess), new double[] {guess});
      // The knots are solved only roughly, so the root may lie just outside them.
      Optional<double[]> found =
          Broyden.inverseJacobian(this::joint, start)
              .flatMap(inverse -> follow(start, inverse))
              .filter(
                  point -> point[free.length] > left - 0.01 && point[free.length] < right + 0.01);
      if (found.isPresent()) {
        return atRoot(found.get());
      }
      double middle = (left + right) / 2;
      Knot half = knot(Math.expm1(middle), along(low, high, middle), low.root.inverse());
      low = half.slope > 0 ? half : low;
      high = half.slope > 0 ? high : half;
    }
    return solution(
        low.root.point(),
        low.variance,
        low.variance == GRID[0] ? low.root.status() : Status.STALLED);
  }

  private Optional<double[]> follow(double[] start, double[][] inverse) {
    Broyden.Root root = Broyden.solve(this::joint, start, inverse, convergence);
    // A root at which the variance's score rises is a valley between two others.
    boolean peak = root.inverse()[free.length][free.length] > 0;
    return root.status() == Status.CONVERGED && peak ? Optional.of(root.point()) : Optional.empty();
  }

  private Solution<CoxSystem.Parameters> atRoot(double[] point) {
    return solution(point, Math.expm1(point[free.length]), Status.CONVERGED);
  }

  private double[] jointPoint(CoxSystem.Parameters fitted) {
    return Vectors.join(
        Vectors.select(design.coefficients(fitted), free),
        new double[] {Math.log1p(fitted.variance())});
  }

  /**
   * A function from other weights' search to the root that continues a fitted one, or their best.
   */
  Function<RootSearch, Estimate<CoxSystem.Parameters>> follower(CoxSystem.Parameters fitted) {
    double[] start = jointPoint(fitted);
    Optional<double[][]> inverse =
        fitted.variance() > 0 ? Broyden.inverseJacobian(this::joint, start) : Optional.empty();
    return other ->
        inverse
            .filter(unused -> other.status == Status.CONVERGED && Arrays.equals(other.free, free))
            .flatMap(guess -> other.follow(start, guess))
            .map(other::atRoot)
            .orElseGet(() -> other.all().get(0))
            .estimate();
  }

  private Solution<CoxSystem.Parameters> solution(double[] point, double variance, Status ending) {
    double[] all = coefficients(point);
    CoxSystem.Parameters parameters = likelihood.parameters(all, variance);
    double[][] shown = new double[4][];
    Arrays.setAll(
        shown,
        k ->
            k < 3 ? tops[k].mark(parameters.hazards()[k].coefficients()) : new double[] {variance});
    return new Solution<>(
        new Estimate<>(Vectors.join(shown), parameters, ending),
        likelihood.at(all, variance).value());
  }
}
