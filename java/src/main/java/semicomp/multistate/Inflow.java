package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import semicomp.cohort.Ties;
import semicomp.numeric.Interpolation;
import semicomp.numeric.Vectors;

/**
 * What one flow brings into a {@link Sojourn} at each time of onset, spread over that one's nodes.
 * It adds up over the batches of a pass.
 */
final class Inflow implements ForwardPass.Arrivals {
  final Flows.Exit exit;
  private final SojournNodes sojourn;
  private final double offset;
  private final boolean keepsRows;

  /** By onset: the masses on the nodes, and if kept, those of the batch's rows. */
  private final List<double[]> masses = new ArrayList<>();

  private final List<double[]> byRow = new ArrayList<>();
  private double[] onsets = new double[16];
  private Rows rows = new Rows(new double[0][], new double[0]);
  private Interpolation.Weights placed;
  private int count;

  private Inflow(Flows.Exit exit, SojournNodes sojourn, double offset, boolean keepsRows) {
    this.exit = exit;
    this.sojourn = sojourn;
    this.offset = offset;
    this.keepsRows = keepsRows;
    placed = sojourn.grid.weigh(new double[0]);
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
      Hazard hazard = flows.model.hazards().get(exit.hazard());
      boolean sloped = keepsRows && hazard.fitted().coefficients().length > 0;
      double margin =
          hazard.frailty() * Vectors.maxAbs(nodes.values()) + (sloped ? SojournNodes.STEP : 0);
      SojournNodes sojourn =
          sojourns.computeIfAbsent(
              exit.hazard(),
              h -> new SojournNodes(flows.model, h, level, rows, margin, horizons, tolerance));
      double offset = hazard.offset(flows.model.process(exit.hazard()), exit.transition());
      inflows.add(new Inflow(exit, sojourn, offset, keepsRows));
    }
    return inflows;
  }

  @Override
  public void begin(Rows batch) {
    rows = batch;
    count = 0;
    placed = sojourn.slope == 0 ? place(0) : placed;
  }

  private Interpolation.Weights place(double shift) {
    return sojourn.grid.weigh(
        Arrays.stream(rows.predictors()[exit.hazard()])
            .map(predictor -> SojournNodes.bounded(predictor + offset + shift))
            .toArray());
  }

  /** The number of onsets that the batch has passed. */
  int count() {
    return count;
  }

  @Override
  public void add(double onset, double[] mass, double[] share) {
    if (count == masses.size()) {
      masses.add(new double[sojourn.grid.nodes().length]);
      onsets = count == onsets.length ? Arrays.copyOf(onsets, 2 * count) : onsets;
      onsets[count] = onset;
    }
    double[] moved = new double[mass.length];
    MassTransfer.addProducts(moved, exit.change(), mass, share);
    Vectors.multiply(moved, rows.weights(), moved, 0, moved.length);
    (sojourn.slope == 0 ? placed : place(sojourn.slope * onset))
        .addToNodes(moved, masses.get(count++));
    if (keepsRows) {
      byRow.add(moved);
    }
  }

  private double[] onsetsThrough(double time) {
    int found = Arrays.binarySearch(onsets, 0, count, Ties.justAfter(time));
    return Arrays.copyOf(onsets, found >= 0 ? found + 1 : -found - 1);
  }

  /** What the exits add to the curve at a time. */
  double value(double time) {
    return sojourn.stay.sum(onsetsThrough(time), masses, time);
  }

  /**
   * Adds the slopes of that value, for a pass of one batch.
   *
   * @return by onset and row, what a unit that enters adds to the curve
   */
  double[][] backward(double time, Slopes slopes, double[] byPredictor) {
    double[] through = onsetsThrough(time);
    sojourn.stay.addSlopes(through, masses, time, slopes.byLogJump(exit.hazard()), sojourn.start);
    double[][] values = sojourn.stay.values(through, time);
    boolean sloped = sojourn.hazard.fitted().coefficients().length > 0;
    List<Interpolation.Weights> around = List.of();
    for (int s = 0; s < values.length; s++) {
      double shift = sojourn.slope * through[s];
      if (s == 0 || sojourn.slope != 0) {
        around =
            sloped
                ? List.of(
                    place(shift),
                    place(shift + SojournNodes.STEP),
                    place(shift - SojournNodes.STEP))
                : List.of(placed);
      }
      if (sloped) {
        double[] slope = around.get(1).at(values[s]);
        Vectors.addScaled(slope, -1, around.get(2).at(values[s]));
        MassTransfer.addProducts(byPredictor, 0.5 / SojournNodes.STEP, slope, byRow.get(s));
        double sum = Vectors.dot(slope, byRow.get(s)) * 0.5 / SojournNodes.STEP;
        slopes.addToTerms(exit.hazard(), exit.transition(), through[s], sum);
      }
      values[s] = around.get(0).at(values[s]);
      Vectors.scale(values[s], exit.change());
    }
    return values;
  }
}
