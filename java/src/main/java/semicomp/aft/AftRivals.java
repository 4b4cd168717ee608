package semicomp.aft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.inference.CoxStep;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/**
 * Looks for solutions of the estimating equations besides a given one. A full EM is costly, so it
 * runs only from starts that a cheap screen has found promising.
 */
public final class AftRivals {
  /** Coefficients this many rough standard errors apart belong to different solutions. */
  private static final double APART = 2;

  /** The standard deviation of the log of an exponential time. */
  private static final double GUMBEL = Math.PI / Math.sqrt(6);

  private static final int MAX_STEPS = 100;

  private final AftModel model;
  private final AftDesign design;
  private final double[] weights;
  private final AftParameters fitted;
  private final double[][] points = new double[3][];

  /** By transition, the standard errors that a Weibull model of the residuals would have. */
  private final double[][] errors = new double[3][];

  /** The Cox step of the time-ratio check, as a change of the coefficients under that model. */
  private final double[][] corrections = new double[3][];

  /** Prepares a search around a solution that has converged. */
  public AftRivals(AftModel model, double[] weights, double[] parameters) {
    this.model = model;
    this.weights = weights;
    design = model.design();
    fitted = AftParameters.unpack(parameters);
    for (int k = 0; k < 3; k++) {
      points[k] = design.fromUser(k, fitted.coefficients()[k]);
      CoxStep step = TimeRatioCheck.step(design, k, fitted, weights, Optional.empty());
      double spread = design.transitions[k].spread(points[k]);
      double scale = Double.isFinite(spread) ? spread / GUMBEL : 0;
      errors[k] = Arrays.stream(step.errors()).map(error -> scale * error).toArray();
      corrections[k] = Arrays.stream(step.steps()).map(change -> -scale * change).toArray();
    }
  }

  /** The other solutions found, each clearly apart from the given one and from the others. */
  public List<Estimate> find() {
    List<Estimate> found = new ArrayList<>();
    List<AftParameters> known = new ArrayList<>(List.of(fitted));
    for (Optional<Estimate> candidate : List.of(atOtherVariance(), atOtherPeaks())) {
      candidate
          .filter(estimate -> estimate.status() == Status.CONVERGED)
          .ifPresent(
              estimate -> {
                AftParameters parameters = AftParameters.unpack(estimate.parameters());
                if (known.stream().allMatch(other -> apart(parameters, other))) {
                  known.add(parameters);
                  found.add(estimate);
                }
              });
    }
    return found;
  }

  /** The fit without frailty, if the variance would not move from zero there. */
  private Optional<Estimate> atOtherVariance() {
    if (!model.frailty() || fitted.variance() == 0) {
      return Optional.empty();
    }
    Estimate plain =
        new AftModel(design, false, model.smoothing(), model.convergence()).fit(weights);
    if (plain.status() != Status.CONVERGED) {
      return Optional.empty();
    }
    AftParameters start = AftParameters.unpack(plain.parameters());
    AftEm em = finalEm();
    double[] state = em.toState(start);
    double[] next = new double[state.length];
    boolean stays = em.apply(state, next) == 0 && em.read(next).variance() == 0;
    return stays ? Optional.of(model.from(weights, start)) : Optional.empty();
  }

  /** With the frailties held, climbs each transition's profile from other starts. */
  private Optional<Estimate> atOtherPeaks() {
    AftEm em = finalEm();
    double[][] weibull = em.weibull();
    double[][] coefficients = em.read(em.toState(fitted)).coefficients();
    boolean moved = false;
    for (int k = 0; k < 3; k++) {
      SmoothProfile profile = em.profile(k);
      double best = profile.at(points[k], 0).value - Solution.NEAR;
      double[] corrected = points[k].clone();
      Vectors.addScaled(corrected, 1, corrections[k]);
      for (double[] start : List.of(design.fromUser(k, weibull[k]), corrected)) {
        double[] peak = apart(k, start, points[k]) ? profile.climb(start, MAX_STEPS) : points[k];
        if (apart(k, peak, points[k]) && profile.at(peak, 0).value > best) {
          best = profile.at(peak, 0).value;
          coefficients[k] = design.toUser(k, peak);
          moved = true;
        }
      }
    }
    return moved
        ? Optional.of(
            model.from(
                weights, new AftParameters(coefficients, fitted.variance(), fitted.frailties())))
        : Optional.empty();
  }

  private AftEm finalEm() {
    AftEm em = new AftEm(design, weights, model.frailty());
    em.smooth(model.smoothing(), AftDesign.HAZARD_SMOOTHING);
    return em;
  }

  private boolean apart(AftParameters one, AftParameters other) {
    return (one.variance() == 0) != (other.variance() == 0)
        || IntStream.range(0, 3)
            .anyMatch(
                k ->
                    apart(
                        k,
                        design.fromUser(k, one.coefficients()[k]),
                        design.fromUser(k, other.coefficients()[k])));
  }

  private boolean apart(int k, double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .anyMatch(a -> Math.abs(one[a] - other[a]) > APART * errors[k][a]);
  }
}
