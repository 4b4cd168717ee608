package semicomp.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.numeric.Cancellation;
import semicomp.prediction.Outcomes;

/** The subjects on a layout's scales, with their paths in batches. All threads share it. */
public final class FamilySample {
  /** The highest resolution that a fit tries. */
  public static final int FINEST = 4;

  /** Few enough subjects that a batch's work stays in the cache. */
  private static final int BATCH = 256;

  /** Past this many paths, batches are made anew each time rather than kept. */
  private static final int MOST_KEPT = 6_000_000;

  private final FamilyData data;
  private final Layout layout;
  private final int resolution;
  private final OnsetTerms terms;
  private final ByTransition<double[][]> columns;
  private final List<Paths> kept = new ArrayList<>();

  /** At the given multiple of the usual number of quadrature nodes. */
  public FamilySample(FamilyData data, Layout layout, int resolution) {
    this(data, layout, resolution, ByTransition.of(t -> scaled(data, layout, t)));
  }

  private FamilySample(
      FamilyData data, Layout layout, int resolution, ByTransition<double[][]> columns) {
    this.data = data;
    this.layout = layout;
    this.resolution = resolution;
    this.columns = columns;
    terms = data.onsetTerms().scaled(layout.axes().deathAfter().scaling());
    for (int batch = 0, paths = 0; batch < batches() && paths < MOST_KEPT / resolution; batch++) {
      kept.add(paths(batch));
      paths += kept.get(batch).size();
    }
  }

  private static double[][] scaled(FamilyData data, Layout layout, Transition transition) {
    double[][] scaled =
        layout.axes().get(transition).scaling().apply(data.columns().get(transition));
    if (transition != Transition.DEATH_AFTER) {
      return scaled;
    }
    Outcomes outcomes = data.outcomes();
    for (double[] column : scaled) {
      for (int i = 0; i < column.length; i++) {
        boolean possible = outcomes.ill()[i] || outcomes.lastHealthy()[i] < outcomes.end()[i];
        column[i] = possible ? column[i] : 0;
      }
    }
    return data.onsetTerms().without(scaled);
  }

  /** The same at another resolution. */
  public FamilySample at(int otherResolution) {
    return otherResolution == resolution
        ? this
        : new FamilySample(data, layout, otherResolution, columns);
  }

  public Layout layout() {
    return layout;
  }

  public FamilyData data() {
    return data;
  }

  public int resolution() {
    return resolution;
  }

  /**
   * Whether doubling every quadrature moves the log-likelihood by less than this per 1,000
   * subjects.
   */
  public boolean resolves(double[] point, double[] weights, double tolerance) {
    if (!data.visits() && !(layout.family() == Family.LOGNORMAL && layout.frailty())) {
      return true;
    }
    double[] unused = new double[point.length];
    double change =
        new FamilyLikelihood(at(2 * resolution), weights).at(point, unused)
            - new FamilyLikelihood(this, weights).at(point, unused);
    return !(Math.abs(change) > tolerance * Math.max(1, weights.length / 1000.));
  }

  /** Whether a normal frailty so outweighs an error that its quadrature is no guide to a climb. */
  public boolean tooNarrow(double[] point) {
    return layout.family() == Family.LOGNORMAL
        && Arrays.stream(Transition.values())
            .anyMatch(
                t ->
                    Math.abs(layout.spread(point))
                        > 3 * resolution * Math.exp(layout.baseline(point, t)[1]));
  }

  /** The scaled columns, which are zero where each path has its own value. */
  ByTransition<double[][]> columns() {
    return columns;
  }

  PathSums sums() {
    return new PathSums(layout, terms, resolution, true);
  }

  int batches() {
    return (data.outcomes().size() + BATCH - 1) / BATCH;
  }

  /** The number of a batch's first subject. */
  int offset(int batch) {
    return batch * BATCH;
  }

  Paths paths(int batch) {
    if (batch < kept.size()) {
      return kept.get(batch);
    }
    Cancellation.check();
    PathMaker maker = new PathMaker(layout, resolution);
    for (int i = offset(batch); i < Math.min(data.outcomes().size(), offset(batch + 1)); i++) {
      maker.add(data.outcomes(), i);
    }
    return maker.build(terms);
  }
}
