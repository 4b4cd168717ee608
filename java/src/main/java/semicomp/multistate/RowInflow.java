package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

/**
 * An inflow to a state with several ways out. A row then has a predictor for each, so it is a node
 * of its own. If the time of entering is a term, each onset has a {@link Sojourn} of its own too.
 */
final class RowInflow extends Inflow {
  private final FittedModel model;
  private final StateModel.CountingProcess process;
  private final Steps steps;
  private final Sojourn.Jumps jumps;
  private final List<double[]> masses = new ArrayList<>();

  /** By horizon, the value of the batches that are done with. */
  private final double[] totals;

  RowInflow(Flows.Exit exit, FittedModel model, int level, Horizons horizons) {
    super(exit, horizons);
    this.model = model;
    process = model.process(exit.ways().get(0).hazard());
    List<Integer> hazards = exit.ways().stream().map(Flows.Way::hazard).toList();
    steps = Steps.until(model, level, hazards::contains, horizons.last());
    int count = steps.start(steps.count());
    jumps =
        new Sojourn.Jumps(
            IntStream.range(0, count).mapToDouble(steps::time).toArray(),
            IntStream.range(0, count).mapToDouble(steps::size).toArray(),
            IntStream.range(0, count).map(e -> hazards.indexOf(steps.hazard(e))).toArray(),
            exit.changes());
    totals = new double[horizons.size()];
  }

  @Override
  public void begin(Rows batch) {
    settle();
    super.begin(batch);
  }

  @Override
  void receive(double onset, double[] moved) {
    masses.add(moved);
  }

  /** How many of so many onsets share a sojourn. */
  private int together(int onsets) {
    return process.timed() ? 1 : onsets;
  }

  private Sojourn stay(double onset) {
    Cancellation.check();
    double[][] ratios = new double[exit.ways().size()][];
    for (int w = 0; w < ratios.length; w++) {
      Flows.Way way = exit.ways().get(w);
      Hazard hazard = model.hazards().get(way.hazard());
      double shift =
          hazard.offset(model.process(way.hazard()), way.transition())
              + hazard.onsetSlope(process) * hazard.onsetTerm().applyAsDouble(onset);
      ratios[w] =
          Arrays.stream(rows.predictors()[way.hazard()])
              .map(predictor -> Math.exp(SojournNodes.bounded(predictor + shift)))
              .toArray();
    }
    return new Sojourn(process.clock(), jumps, ratios, horizons);
  }

  private void settle() {
    double[] onsets = masses.isEmpty() ? new double[0] : onsetsThrough(horizons.last());
    for (int s = 0, size = together(onsets.length); s < onsets.length; s += size) {
      Sojourn stay = stay(onsets[s]);
      double[] own = Arrays.copyOfRange(onsets, s, s + size);
      for (int t = 0; t < totals.length; t++) {
        totals[t] += stay.sum(own, masses.subList(s, s + size), horizons.times()[t]);
      }
    }
    masses.clear();
  }

  @Override
  double value(int horizon) {
    settle();
    return totals[horizon];
  }

  @Override
  double[][] backward(double time, Slopes slopes, double[][] covariates, int from) {
    double[] onsets = onsetsThrough(time);
    double[][] values = new double[onsets.length][];
    double[][] byLogJump =
        exit.ways().stream().map(way -> slopes.byLogJump(way.hazard())).toArray(double[][]::new);
    for (int s = 0, size = together(onsets.length); s < onsets.length; s += size) {
      Sojourn stay = stay(onsets[s]);
      double[] own = Arrays.copyOfRange(onsets, s, s + size);
      double[][] byPredictor = new double[byLogJump.length][rows.size()];
      stay.slopes(
          own,
          masses.subList(s, s + size),
          time,
          (byRow, e) -> {
            byLogJump[jumps.ways()[e]][steps.first(e)] += Vectors.sum(byRow);
            Vectors.addScaled(byPredictor[jumps.ways()[e]], 1, byRow);
          });
      for (int w = 0; w < byPredictor.length; w++) {
        Flows.Way way = exit.ways().get(w);
        slopes.addToCovariates(way.hazard(), byPredictor[w], covariates, from);
        slopes.addToTerms(way.hazard(), way.transition(), onsets[s], Vectors.sum(byPredictor[w]));
      }
      System.arraycopy(stay.values(own, time), 0, values, s, size);
    }
    return values;
  }
}
