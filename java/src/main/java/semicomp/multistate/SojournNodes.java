package semicomp.multistate;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.Ties;
import semicomp.numeric.Interpolation;

/**
 * A {@link Sojourn} with one way out, for many rows. A row enters it only through its linear
 * predictor, so all is worked out at the nodes of an interpolation in that predictor, and costs
 * nothing per row.
 */
final class SojournNodes {
  /** Linear predictors beyond this act as infinite. */
  private static final int EXTREME = 100;

  /** The step by which a slope in the predictor is taken. */
  static final double STEP = 1e-4;

  final Hazard hazard;
  final Interpolation grid;
  final Sojourn stay;

  /** The coefficient of the time of entering. */
  final double slope;

  /** The position of the level's first jump. */
  final int start;

  /** For rows whose predictors may move by the given margin either way. */
  SojournNodes(
      FittedModel model,
      int number,
      int level,
      Rows rows,
      double margin,
      Horizons horizons,
      double tolerance) {
    StateModel.CountingProcess process = model.process(number);
    hazard = model.hazards().get(number);
    slope = hazard.onsetSlope(process);
    grid =
        new Interpolation(
            covered(process, rows.predictors()[number], margin, horizons), tolerance / 100);
    start = hazard.start(level);
    double[] times = hazard.timesIn(level);
    int count = Ties.countThrough(times, horizons.last());
    stay =
        new Sojourn(
            process.clock(),
            new Sojourn.Jumps(
                Arrays.copyOf(times, count),
                Arrays.copyOfRange(hazard.fitted().moved(), start, start + count)),
            new double[][] {Arrays.stream(grid.nodes()).map(Math::exp).toArray()},
            horizons);
  }

  /** Values, at most 1 apart, all along the stretches that a predictor can fall in. */
  private double[] covered(
      StateModel.CountingProcess process, double[] predictors, double margin, Horizons horizons) {
    TreeMap<Integer, double[]> stretches = new TreeMap<>();
    for (double value : predictors) {
      double[] ends = stretches.computeIfAbsent((int) value, key -> new double[] {value, value});
      ends[0] = Math.min(ends[0], value);
      ends[1] = Math.max(ends[1], value);
    }
    double early = slope * horizons.from();
    double late = slope * Ties.justAfter(horizons.last());
    DoubleStream.Builder values = DoubleStream.builder();
    for (int k = 0; k < process.transitions().size(); k++) {
      double offset = hazard.offset(process, k);
      for (double[] ends : stretches.values()) {
        double low = bounded(ends[0] + offset + Math.min(early, late) - margin);
        double high = bounded(ends[1] + offset + Math.max(early, late) + margin);
        IntStream.rangeClosed(0, (int) (high - low)).forEach(unit -> values.add(low + unit));
        values.add(high);
      }
    }
    return values.build().toArray();
  }

  static double bounded(double predictor) {
    return Math.max(-EXTREME, Math.min(EXTREME, predictor));
  }
}
