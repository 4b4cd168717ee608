package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * What one flow brings into a {@link Sojourn} at each time of onset. It adds up over the batches of
 * a pass.
 */
abstract class Inflow implements ForwardPass.Arrivals {
  final Flows.Exit exit;
  final Horizons horizons;
  Rows rows = new Rows(new double[0][], new double[0]);
  private double[] onsets = new double[16];
  private int count;

  Inflow(Flows.Exit exit, Horizons horizons) {
    this.exit = exit;
    this.horizons = horizons;
  }

  /** One for each of the flows' exits. Only those that keep their rows can give slopes. */
  static List<Inflow> of(
      Flows flows,
      int level,
      Rows rows,
      FrailtyNodes nodes,
      Horizons horizons,
      double tolerance,
      boolean keepsRows) {
    Map<Integer, SojournNodes> sojourns = new HashMap<>();
    List<Inflow> inflows = new ArrayList<>();
    for (Flows.Exit exit : flows.exits) {
      if (exit.ways().size() > 1) {
        inflows.add(new RowInflow(exit, flows.model, level, horizons));
        continue;
      }
      Flows.Way way = exit.ways().get(0);
      Hazard hazard = flows.model.hazards().get(way.hazard());
      boolean sloped = keepsRows && hazard.fitted().coefficients().length > 0;
      double margin =
          hazard.frailty() * Vectors.maxAbs(nodes.values()) + (sloped ? SojournNodes.STEP : 0);
      SojournNodes sojourn =
          sojourns.computeIfAbsent(
              way.hazard(),
              h -> new SojournNodes(flows.model, h, level, rows, margin, horizons, tolerance));
      double offset = hazard.offset(flows.model.process(way.hazard()), way.transition());
      inflows.add(new NodeInflow(exit, horizons, sojourn, offset, keepsRows));
    }
    return inflows;
  }

  @Override
  public void begin(Rows batch) {
    rows = batch;
    count = 0;
  }

  /** The number of onsets that the batch has passed. */
  final int count() {
    return count;
  }

  @Override
  public final void add(double onset, double[] mass, double[] share) {
    onsets = count == onsets.length ? Arrays.copyOf(onsets, 2 * count) : onsets;
    double[] moved = new double[mass.length];
    Vectors.multiply(mass, share, moved, 0, moved.length);
    Vectors.multiply(moved, rows.weights(), moved, 0, moved.length);
    receive(onset, moved);
    onsets[count++] = onset;
  }

  final double[] onsetsThrough(double time) {
    int found = Arrays.binarySearch(onsets, 0, count, Ties.justAfter(time));
    return Arrays.copyOf(onsets, found >= 0 ? found + 1 : -found - 1);
  }

  /** Takes over the weighted masses that enter at the batch's next onset. */
  abstract void receive(double onset, double[] moved);

  /** What the exits add to the curve at a horizon, once all batches have passed. */
  abstract double value(int horizon);

  /**
   * Adds the slopes of the value at a time, for a pass of one batch.
   *
   * @param from the batch's first row among the covariates
   * @return by onset and row, what a unit that enters adds to the curve
   */
  abstract double[][] backward(double time, Slopes slopes, double[][] covariates, int from);
}
