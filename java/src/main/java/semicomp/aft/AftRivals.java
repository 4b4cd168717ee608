package semicomp.aft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.inference.CoxStep;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * Looks for solutions of the estimating equations besides a given one. A full EM is costly, so it
 * runs only from starts that a cheap screen has found promising.
 */
final class AftRivals {
  /** Coefficients this many rough standard errors apart belong to different solutions. */
  private static final double APART = 2;

  /** The standard deviation of the log of an exponential time. */
  private static final double GUMBEL = Math.PI / Math.sqrt(6);

  private static final int MAX_STEPS = 100;

  private final AftModel model;
  private final AftDesign design;
  private final double[] weights;
  private final AftParameters fitted;
  private final ByTransition<Neighbourhood> around;

  /**
   * One transition's solution on the standard scale, as a Weibull model of the residuals sees it.
   *
   * @param corrected the point after the Cox step of the time-ratio check
   */
  private record Neighbourhood(double[] point, double[] errors, double[] corrected) {
    boolean apart(double[] one, double[] other) {
      return IntStream.range(0, one.length)
          .anyMatch(a -> Math.abs(one[a] - other[a]) > APART * errors[a]);
    }
  }

  /** Prepares a search around a solution that has converged. */
  AftRivals(AftModel model, double[] weights, AftParameters fitted) {
    this.model = model;
    this.weights = weights;
    this.fitted = fitted;
    design = model.design();
    around = ByTransition.of(this::neighbourhood);
  }

  private Neighbourhood neighbourhood(Transition transition) {
    double[] point = design.point(fitted, transition);
    CoxStep step = TimeRatioCheck.step(design, transition, fitted, weights, Optional.empty());
    double spread = design.blocks.get(transition).sample().spread(point);
    double scale = Double.isFinite(spread) ? spread / GUMBEL : 0;
    double[] corrected = point.clone();
    Vectors.addScaled(corrected, -scale, step.steps());
    return new Neighbourhood(
        point, Arrays.stream(step.errors()).map(error -> scale * error).toArray(), corrected);
  }

  /** The other solutions found, each clearly apart from the given one and from the others. */
  List<Estimate<AftParameters>> find() {
    List<Estimate<AftParameters>> found = new ArrayList<>();
    for (AftParameters start :
        Stream.of(atZeroVariance(), atOtherPeaks()).flatMap(Optional::stream).toList()) {
      Estimate<AftParameters> estimate = model.from(weights, start);
      if (estimate.status() == Status.CONVERGED
          && apart(estimate.parameters(), fitted)
          && found.stream().allMatch(other -> apart(estimate.parameters(), other.parameters()))) {
        found.add(estimate);
      }
    }
    return found;
  }

  /** The fit without frailty, if the variance would not move from zero there. */
  private Optional<AftParameters> atZeroVariance() {
    if (!model.frailty() || fitted.variance() == 0) {
      return Optional.empty();
    }
    Estimate<AftParameters> plain = model.with(false, model.parallel()).fit(weights);
    if (plain.status() != Status.CONVERGED) {
      return Optional.empty();
    }
    AftEm em = finalEm();
    double[] state = em.toState(plain.parameters());
    double[] next = new double[state.length];
    boolean stays = em.apply(state, next) == 0 && em.read(next).variance() == 0;
    return stays ? Optional.of(plain.parameters()) : Optional.empty();
  }

  /** With the frailties held, the other peaks of the transitions' profiles, if any is as high. */
  private Optional<AftParameters> atOtherPeaks() {
    AftEm em = finalEm();
    ByTransition<double[]> weibull = em.weibull();
    ByTransition<double[]> held = em.read(em.toState(fitted)).coefficients();
    ByTransition<Optional<double[]>> peaks =
        ByTransition.of(t -> otherPeak(t, em.profile(t), weibull.get(t)));
    if (peaks.list().stream().allMatch(Optional::isEmpty)) {
      return Optional.empty();
    }
    return Optional.of(
        new AftParameters(
            ByTransition.of(t -> peaks.get(t).orElse(held.get(t))),
            fitted.variance(),
            fitted.frailties()));
  }

  private Optional<double[]> otherPeak(
      Transition transition, SmoothProfile profile, double[] weibull) {
    AftBlock block = design.blocks.get(transition);
    Neighbourhood own = around.get(transition);
    double best = profile.at(own.point(), 0).value - Solution.NEAR;
    Optional<double[]> found = Optional.empty();
    for (double[] start : List.of(block.fromUser(weibull), own.corrected())) {
      double[] peak = own.apart(start, own.point()) ? profile.climb(start, MAX_STEPS) : own.point();
      double height = own.apart(peak, own.point()) ? profile.at(peak, 0).value : best;
      if (height > best) {
        best = height;
        found = Optional.of(block.toUser(peak));
      }
    }
    return found;
  }

  private AftEm finalEm() {
    AftEm em = model.em(weights);
    em.smooth(model.smoothing(), AftDesign.HAZARD_SMOOTHING);
    return em;
  }

  private boolean apart(AftParameters one, AftParameters other) {
    return (one.variance() == 0) != (other.variance() == 0)
        || Arrays.stream(Transition.values())
            .anyMatch(t -> around.get(t).apart(design.point(one, t), design.point(other, t)));
  }
}
