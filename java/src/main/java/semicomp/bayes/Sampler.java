package semicomp.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.family.FamilyData;
import semicomp.family.FamilySample;
import semicomp.family.Layout;
import semicomp.family.OnsetTerms;
import semicomp.family.Screening;
import semicomp.inference.RandomStream;
import semicomp.numeric.Convergence;
import semicomp.numeric.Curvature;
import semicomp.numeric.QuasiNewton;
import semicomp.numeric.SmoothFunction;

/** Finds a posterior's modes, and runs chains from them. Chains may run on any thread. */
final class Sampler {
  static final int WARM_UP = 200;

  /** An error of the log-likelihood this small does not show in a posterior. */
  private static final double QUADRATURE_ERROR = 0.05;

  /**
   * Chains also start at a mode this close to the highest, so that R-hat shows if it holds them.
   */
  private static final double RIVAL = 6;

  private static final Convergence CONVERGENCE = new Convergence(1e-4, 500);

  private final Layout layout;
  private final double[] weights;
  private final Prior prior;
  private final boolean[] held;
  private final FamilySample sample;
  private final List<QuasiNewton.Top> modes;
  private final Whitening whitening;

  /** The draws of one chain, in the posterior's parameters with a positive standard deviation. */
  record Chain(List<double[]> draws, int divergences) {}

  Sampler(FamilyData data, Layout layout, double[] weights, Prior prior) {
    this.layout = layout;
    this.weights = weights;
    this.prior = prior;
    Screening screening = new Screening(data, layout, weights);
    held = new boolean[layout.size()];
    IntStream.range(0, held.length).forEach(a -> held[a] = screening.aliased(a));
    FamilySample chosen = new FamilySample(data, layout, 1);
    Posterior posterior = new Posterior(chosen, weights, prior);
    // The prior keeps every coefficient finite, so none may set out from far away.
    FamilyData blind =
        new FamilyData(
            data.outcomes(),
            data.columns().map(own -> new double[own.length][weights.length]),
            OnsetTerms.NONE);
    modes =
        findModes(posterior, posterior.fromLayout(new Screening(blind, layout, weights).start()));
    double[] best = modes.get(0).point();
    double[] mode = posterior.fromLogVariance(best);
    whitening =
        new Whitening(
            mode,
            Curvature.exact(posterior.inLogVariance(), best, held).inverse(0.01),
            layout.frailty());
    while (chosen.resolution() < FamilySample.FINEST
        && !chosen.resolves(posterior.toLayout(mode), weights, QUADRATURE_ERROR)) {
      chosen = chosen.at(2 * chosen.resolution());
    }
    sample = chosen;
  }

  private List<QuasiNewton.Top> findModes(Posterior posterior, double[] start) {
    int last = start.length - 1;
    boolean[] plain = held.clone();
    plain[last] |= layout.frailty();
    QuasiNewton.Top without = QuasiNewton.maximise(posterior, start, plain, CONVERGENCE);
    if (!layout.frailty()) {
      return List.of(without);
    }
    List<QuasiNewton.Top> found = new ArrayList<>();
    for (double[] from : layout.frailtyStarts(without.point())) {
      from[last] = 2 * Math.log(from[last]);
      SmoothFunction density = posterior.inLogVariance();
      double[] ready =
          QuasiNewton.maximise(density, from, plain, without.inverse(), CONVERGENCE.at(0.03))
              .point();
      QuasiNewton.Top top = QuasiNewton.maximise(density, ready, held, CONVERGENCE);
      if (found.stream()
          .allMatch(other -> Math.abs(other.point()[last] - top.point()[last]) > 0.05)) {
        found.add(top);
      }
    }
    found.sort(Comparator.comparingDouble(top -> -top.value()));
    return found;
  }

  /** A new workspace. */
  Posterior posterior() {
    return new Posterior(sample, weights, prior);
  }

  /** The modes in the log variance, highest first. */
  List<QuasiNewton.Top> modes() {
    return modes;
  }

  /** Whether the quadrature in use cannot be trusted at a point in the layout's parameters. */
  boolean coarse(double[] point) {
    return !sample.resolves(point, weights, 10 * QUADRATURE_ERROR)
        || (sample.tooNarrow(point) && sample.at(FamilySample.FINEST).tooNarrow(point));
  }

  int resolution() {
    return sample.resolution();
  }

  /** The coefficients as users see them, from a point in the layout's parameters. */
  double[] shown(double[] point) {
    double[] shown = layout.coefficients(point);
    Arrays.setAll(shown, a -> held[a] ? Double.NaN : shown[a]);
    return shown;
  }

  /** Runs the chain with the given number, calling back after each transition. */
  Chain chain(int number, int length, RandomStream random, Runnable tick) {
    Posterior posterior = posterior();
    SmoothFunction density = whitening.of(posterior);
    QuasiNewton.Top mode = modes.get(number % modes.size());
    mode = mode.value() > modes.get(0).value() - RIVAL ? mode : modes.get(0);
    Nuts nuts =
        new Nuts(
            density,
            start(density, whitening.coordinates(posterior.fromLogVariance(mode.point())), random),
            random);
    nuts.warmUp(WARM_UP, tick);
    List<double[]> draws = new ArrayList<>();
    int divergences = 0;
    while (draws.size() < length) {
      nuts.advance();
      double[] draw = whitening.point(nuts.position());
      if (layout.frailty()) {
        draw[draw.length - 1] = Math.abs(layout.spread(draw));
      }
      draws.add(draw);
      divergences += nuts.diverged() ? 1 : 0;
      tick.run();
    }
    return new Chain(draws, divergences);
  }

  /** A standard normal draw about a centre, pulled in if the density there is next to nothing. */
  private static double[] start(SmoothFunction density, double[] centre, RandomStream random) {
    double[] unused = new double[centre.length];
    double lowest = density.at(centre, unused) - 20 - 2 * centre.length;
    for (double spread = 1; spread > 1e-3; spread /= 2) {
      double[] start = centre.clone();
      for (int a = 0; a < start.length; a++) {
        start[a] += spread * random.normal();
      }
      if (density.at(start, unused) > lowest) {
        return start;
      }
    }
    return centre;
  }
}
