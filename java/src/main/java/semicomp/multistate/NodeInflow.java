package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Interpolation;
import semicomp.numeric.Vectors;

/** An inflow to a state with one way out, spread over the nodes of a {@link SojournNodes}. */
final class NodeInflow extends Inflow {
  private final Flows.Way way;
  private final SojournNodes sojourn;
  private final double offset;
  private final boolean keepsRows;

  /** By onset: the masses on the nodes, and if kept, those of the batch's rows. */
  private final List<double[]> masses = new ArrayList<>();

  private final List<double[]> byRow = new ArrayList<>();
  private Interpolation.Weights placed;

  NodeInflow(
      Flows.Exit exit, Horizons horizons, SojournNodes sojourn, double offset, boolean keepsRows) {
    super(exit, horizons);
    way = exit.ways().get(0);
    this.sojourn = sojourn;
    this.offset = offset;
    this.keepsRows = keepsRows;
    placed = sojourn.grid.weigh(new double[0]);
  }

  @Override
  public void begin(Rows batch) {
    super.begin(batch);
    placed = sojourn.slope == 0 ? place(0) : placed;
  }

  private Interpolation.Weights place(double shift) {
    return sojourn.grid.weigh(
        Arrays.stream(rows.predictors()[way.hazard()])
            .map(predictor -> SojournNodes.bounded(predictor + offset + shift))
            .toArray());
  }

  @Override
  void receive(double onset, double[] moved) {
    if (count() == masses.size()) {
      masses.add(new double[sojourn.grid.nodes().length]);
    }
    Vectors.scale(moved, way.change());
    (sojourn.slope == 0 ? placed : place(sojourn.slope * onset))
        .addToNodes(moved, masses.get(count()));
    if (keepsRows) {
      byRow.add(moved);
    }
  }

  @Override
  double value(int horizon) {
    double time = horizons.times()[horizon];
    return sojourn.stay.sum(onsetsThrough(time), masses, time);
  }

  @Override
  double[][] backward(double time, Slopes slopes, double[][] covariates, int from) {
    double[] through = onsetsThrough(time);
    double[] byLogJump = slopes.byLogJump(way.hazard());
    sojourn.stay.slopes(
        through, masses, time, (byNode, v) -> byLogJump[sojourn.start + v] += Vectors.sum(byNode));
    double[][] values = sojourn.stay.values(through, time);
    boolean sloped = sojourn.hazard.fitted().coefficients().length > 0;
    double[] byPredictor = new double[rows.size()];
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
        slopes.addToTerms(way.hazard(), way.transition(), through[s], sum);
      }
      values[s] = around.get(0).at(values[s]);
      Vectors.scale(values[s], way.change());
    }
    slopes.addToCovariates(way.hazard(), byPredictor, covariates, from);
    return values;
  }
}
