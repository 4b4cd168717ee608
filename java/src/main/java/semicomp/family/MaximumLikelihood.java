package semicomp.family;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import semicomp.cohort.Transition;
import semicomp.inference.Clusters;
import semicomp.inference.Estimate;
import semicomp.numeric.Convergence;
import semicomp.numeric.Curvature;
import semicomp.numeric.Matrices;
import semicomp.numeric.QuasiNewton;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;

/** Finds the maxima of a family's likelihood under one set of weights. It serves one thread. */
public final class MaximumLikelihood {
  /** A square root under this is taken for its boundary, if the likelihood falls from there. */
  private static final double BOUNDARY = 1e-3;

  /** Where a square root sets out again if it has come near zero. */
  private static final double LIFTED = 0.2;

  /** Information under this, on the standard scale, is a standard error of over 30. */
  private static final double FLAT = 1e-3;

  private static final double LARGEST_VARIANCE = 100;

  /** A survey's climbs stop here. Only its chosen peak goes on to the full tolerance. */
  private static final double ROUGH = 1e-4;

  private static final double QUADRATURE_ERROR = 1e-3;

  private final double[] weights;
  private final Convergence convergence;
  private final Layout layout;
  private final Screening screening;
  private FamilySample sample;
  private FamilyLikelihood likelihood;

  /**
   * All that a search found.
   *
   * @param peaks the highest first
   * @param independent the log-likelihood without frailty; NaN if it has no maximum
   * @param flat the parameters in which the highest is no strict maximum
   * @param coarse whether even the finest quadrature leaves its likelihood in doubt
   */
  public record Survey(
      List<Peak> peaks, double independent, Curvature curvature, boolean[] flat, boolean coarse) {}

  /** Where one climb ended, with its guess at the inverse of the curvature there. */
  public record Peak(FamilyPoint point, double value, Status status, double[][] inverse) {}

  public MaximumLikelihood(FamilySample sample, double[] weights, Convergence convergence) {
    this.weights = weights;
    this.convergence = convergence;
    this.sample = sample;
    layout = sample.layout();
    screening = new Screening(sample.data(), layout, weights);
    likelihood = new FamilyLikelihood(sample, weights);
  }

  public Screening screening() {
    return screening;
  }

  /** A peak as users see it. */
  public Estimate<FamilyPoint> estimate(Peak peak) {
    return new Estimate<>(screening.shown(peak.point().values()), peak.point(), peak.status());
  }

  /** Climbs without frailty, and then from a small and a large variance. */
  public Survey survey() {
    boolean[] fixed = screening.held();
    int last = fixed.length - 1;
    fixed[last] |= layout.frailty();
    QuasiNewton.Top plain = climb(screening.start(), fixed, Optional.empty());
    boolean sound = plain.status() == Status.CONVERGED;
    List<Peak> peaks = new ArrayList<>();
    if (!layout.frailty() || (sound && slopesOffZero(plain.point())[last] <= 0)) {
      peaks.add(peak(plain));
    }
    double[] from = lifted(sound ? plain.point() : screening.start());
    for (double[] start : layout.frailtyStarts(from)) {
      IntStream.range(0, last).filter(a -> fixed[a]).forEach(a -> start[a] = from[a]);
      double[] ready =
          QuasiNewton.maximise(likelihood, start, fixed, plain.inverse(), convergence.at(0.03))
              .point();
      peaks.add(refining(climb(lifted(ready), screening.held(), Optional.empty())));
    }
    return finish(distinct(peaks), sound ? plain.value() : Double.NaN);
  }

  /**
   * Highest first, but a maximum goes before a failure that is no higher. It also goes before any
   * run towards a negative hazard, which is no model however high its likelihood.
   */
  private List<Peak> distinct(List<Peak> peaks) {
    ToDoubleFunction<Peak> merit =
        peak ->
            Double.isNaN(peak.value())
                ? -Double.MAX_VALUE
                : peak.value()
                    - (peak.status() == Status.CONVERGED ? 0 : negative(peak) ? 1e9 : 1e-3);
    List<Peak> kept = new ArrayList<>();
    for (Peak peak : peaks.stream().sorted(Comparator.comparingDouble(merit).reversed()).toList()) {
      if (kept.stream().noneMatch(other -> Math.abs(other.value() - peak.value()) < 1e-3)) {
        kept.add(peak);
      }
    }
    return kept;
  }

  private boolean negative(Peak peak) {
    return Vectors.sum(FamilyChecks.negativeHazards(layout, peak.point().values())) > 0;
  }

  /** Makes sure of the quadrature at the highest peak, and then of its curvature. */
  private Survey finish(List<Peak> peaks, double independent) {
    Peak best = peaks.get(0);
    use(sample.at(best.point().resolution()));
    double[] point = best.point().values();
    boolean coarse = sample.tooNarrow(point) || !sample.resolves(point, weights, QUADRATURE_ERROR);
    while (coarse && sample.resolution() < FamilySample.FINEST) {
      use(sample.at(2 * sample.resolution()));
      best = peak(climb(point, held(point), Optional.of(best.inverse())));
      point = best.point().values();
      coarse = !sample.resolves(point, weights, QUADRATURE_ERROR);
    }
    if (!coarse && best.status() == Status.CONVERGED) {
      best = peak(climb(point, held(point), Optional.of(best.inverse()), convergence));
      point = best.point().values();
    }
    Curvature curvature = curvature(point);
    boolean[] flat = curvature.flat(FLAT);
    if (layout.frailty()) {
      flat[flat.length - 1] |= Math.pow(layout.spread(point), 2) > LARGEST_VARIANCE;
    }
    if (Vectors.any(flat) || coarse) {
      best =
          new Peak(
              best.point(),
              best.value(),
              best.status().and(coarse ? Status.STALLED : Status.DIVERGED),
              best.inverse());
    } else if (best.status() == Status.CONVERGED) {
      best =
          peak(
              QuasiNewton.maximise(
                  likelihood, point, held(point), curvature.inverse(FLAT), convergence));
    }
    peaks.set(0, best);
    return new Survey(peaks, independent, curvature, flat, coarse);
  }

  /** The maximum nearest a fit to other weights, given the inverse of that fit's curvature. */
  public Peak near(double[] fitted, double[][] inverse) {
    if (Vectors.any(screening.held())) {
      return survey().peaks().get(0);
    }
    return refining(climb(lifted(fitted), screening.held(), Optional.of(inverse), convergence));
  }

  /** Goes on with finer quadratures, for this climb alone, while those in use have lost it. */
  private Peak refining(QuasiNewton.Top first) {
    FamilySample usual = sample;
    QuasiNewton.Top top = first;
    while (sample.tooNarrow(top.point()) && sample.resolution() < FamilySample.FINEST) {
      use(sample.at(2 * sample.resolution()));
      top = climb(top.point(), screening.held(), Optional.of(top.inverse()));
    }
    Peak peak = peak(top);
    use(usual);
    return peak;
  }

  private void use(FamilySample other) {
    if (other.resolution() != sample.resolution()) {
      sample = other;
      likelihood = new FamilyLikelihood(other, weights);
    }
  }

  /** Minus the Hessian at a maximum. */
  public Curvature curvature(double[] point) {
    return Curvature.exact(likelihood, point, held(point));
  }

  /** Vectors whose outer products add up to the covariance of the parameters at a maximum. */
  public double[][] errorFactors(double[] point, Curvature curvature, Optional<Clusters> clusters) {
    if (clusters.isEmpty()) {
      return curvature.inverseRoot(FLAT);
    }
    double[][] inverse = curvature.inverse(FLAT);
    Matrices.Spectrum scores = Matrices.spectrum(likelihood.scoreProducts(point, clusters.get()));
    double[][] factors = new double[point.length][];
    for (int k = 0; k < factors.length; k++) {
      factors[k] = Matrices.times(inverse, scores.vectors()[k]);
      Vectors.scale(factors[k], Math.sqrt(Math.max(0, scores.values()[k])));
    }
    return factors;
  }

  private boolean[] held(double[] point) {
    boolean[] held = screening.held();
    roots().forEach(a -> held[a] = point[a] == 0);
    return held;
  }

  private IntStream roots() {
    return IntStream.range(0, layout.size()).filter(layout::isRoot);
  }

  /** At zero a square root has no gradient, whichever way the likelihood leans. */
  private double[] lifted(double[] point) {
    double[] lifted = point.clone();
    roots()
        .forEach(
            a ->
                lifted[a] =
                    Math.abs(point[a]) < 10 * BOUNDARY * unit(point)
                        ? LIFTED * unit(point)
                        : point[a]);
    return lifted;
  }

  /** The scale of the square roots: a normal frailty's is that of the errors. */
  private double unit(double[] point) {
    return layout.family() == Family.LOGNORMAL
        ? Math.exp(layout.baseline(point, Transition.ILLNESS)[1])
        : 1;
  }

  private double[] slopesOffZero(double[] point) {
    double[] near = point.clone();
    roots().forEach(a -> near[a] = Math.max(BOUNDARY * unit(point), Math.abs(point[a])));
    double[] gradient = new double[point.length];
    likelihood.at(near, gradient);
    return gradient;
  }

  private QuasiNewton.Top climb(double[] start, boolean[] held, Optional<double[][]> guess) {
    return climb(start, held, guess, convergence.at(Math.max(ROUGH, convergence.tolerance())));
  }

  /** Climbs, and ends with each square root positive or, if that is its maximum, exactly zero. */
  private QuasiNewton.Top climb(
      double[] start, boolean[] held, Optional<double[][]> guess, Convergence until) {
    QuasiNewton.Top top =
        guess.isPresent()
            ? QuasiNewton.maximise(likelihood, start, held, guess.get(), until)
            : QuasiNewton.maximise(likelihood, start, held, until);
    for (int round = 0; ; round++) {
      double[] point = top.point().clone();
      roots().forEach(a -> point[a] = Math.abs(point[a]));
      int[] small = roots().filter(a -> !held[a] && point[a] < BOUNDARY * unit(point)).toArray();
      double[] slopes = small.length > 0 ? slopesOffZero(point) : point;
      boolean again = false;
      for (int a : small) {
        boolean rises = slopes[a] > 1e-6;
        again |= rises && round < 2;
        point[a] = rises && round < 2 ? LIFTED * unit(point) : rises ? point[a] : 0;
      }
      if (!again) {
        double value =
            small.length > 0 ? likelihood.at(point, new double[point.length]) : top.value();
        // A rate can be tiny and still be needed.
        return value > top.value() - 1e-4
            ? new QuasiNewton.Top(point, value, top.status(), top.inverse())
            : top;
      }
      top = QuasiNewton.maximise(likelihood, point, held, top.inverse(), until);
    }
  }

  private Peak peak(QuasiNewton.Top top) {
    return new Peak(
        new FamilyPoint(top.point(), sample.resolution()),
        top.value(),
        top.status().and(screening.status()),
        top.inverse());
  }
}
