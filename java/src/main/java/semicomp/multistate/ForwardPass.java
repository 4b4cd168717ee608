package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

/**
 * The forward pass (docs/methods.md, section 2). It carries a batch of rows through the steps in
 * all regimes at once, so that each share is worked out once. Every row sets out with a mass of 1.
 */
public final class ForwardPass {
  /** Log hazard ratios beyond this would overflow. */
  private static final double EXTREME = 300;

  private final Flows flows;
  private final Steps steps;
  private final Horizons horizons;
  private final List<? extends Arrivals> inflows;
  private final int size;
  private final double[][] ratios;
  private final double[] largest;

  /** By cell. */
  private final double[][] masses;

  /** By regime, if areas are wanted: the sum of each change in the outcome times its time. */
  private final double[][] moments;

  /** By hazard, its place among the next step's jumps, or -1. */
  private final int[] place;

  /** By place and transition. */
  private final double[][][] shares;

  private final double[] none;
  private final double[] mean;
  private final double[] total;
  private int next;

  /** Receives what a flow brings into a state that is left by a {@link Sojourn}. */
  interface Arrivals {
    /** Begins with a batch. */
    void begin(Rows batch);

    /** Takes in a share of each row's mass. */
    void add(double onset, double[] mass, double[] share);
  }

  /** For a model in which nothing depends on the time of entering a state. */
  public ForwardPass(Flows flows, Steps steps, Rows rows, Horizons horizons) {
    this(flows, steps, rows, horizons, List.of());
  }

  /** With an inflow for each of the flows' exits. */
  ForwardPass(
      Flows flows, Steps steps, Rows rows, Horizons horizons, List<? extends Arrivals> inflows) {
    this.flows = flows;
    this.steps = steps;
    this.horizons = horizons;
    this.inflows = inflows;
    size = rows.size();
    ratios = new double[flows.ratios.length][size];
    largest = new double[ratios.length];
    for (int h = 0; h < ratios.length; h++) {
      for (int i = 0; i < size; i++) {
        ratios[h][i] = Math.exp(Math.max(-EXTREME, Math.min(EXTREME, rows.predictors()[h][i])));
        largest[h] = Math.max(largest[h], ratios[h][i]);
      }
    }
    masses = new double[flows.outcome.length][size];
    for (int[] cells : flows.cells) {
      Arrays.fill(masses[cells[flows.start]], 1);
    }
    moments = new double[flows.cells.length][horizons.area() ? size : 0];
    place = new int[ratios.length];
    Arrays.fill(place, -1);
    int widest = Arrays.stream(flows.ratios).mapToInt(own -> own.length).max().orElse(0);
    shares = new double[ratios.length][widest][];
    none = new double[Arrays.stream(flows.draws).anyMatch(own -> own.length > 0) ? size : 0];
    mean = none.clone();
    total = none.clone();
    inflows.forEach(inflow -> inflow.begin(rows));
  }

  /** The number of the next step. */
  public int next() {
    return next;
  }

  /** Takes the steps up to a horizon. */
  public void advance(int horizon) {
    while (next < steps.end(horizon)) {
      look();
      take();
    }
  }

  /** Works out the next step's shares. */
  public void look() {
    if (next % 64 == 0) {
      Cancellation.check();
    }
    for (int e = steps.start(next); e < steps.start(next + 1); e++) {
      int h = steps.hazard(e);
      for (int k = 0; k < flows.ratios[h].length; k++) {
        if (Double.isNaN(flows.ratios[h][k])) {
          continue;
        }
        double jump = steps.size(e) * flows.ratios[h][k];
        if (flows.links[h] == StateModel.Link.ODDS) {
          MassTransfer.odds(jump, ratios[h], sharesOf(e, k), size);
        } else {
          MassTransfer.share(jump, ratios[h], largest[h], sharesOf(e, k), size);
        }
      }
    }
  }

  /** Where the shares of a transition at one of the next step's jumps are to be written. */
  double[] sharesOf(int jump, int transition) {
    int at = jump - steps.start(next);
    place[steps.hazard(jump)] = at;
    if (shares[at][transition] == null) {
      shares[at][transition] = new double[size];
    }
    return shares[at][transition];
  }

  /** Takes the step that was looked at. Draws come first, since they need the masses before it. */
  public void take() {
    for (Flows.Draw draw : flows.draws[steps.stage(next)]) {
      double time = mix(draw);
      for (int k = 0; !Double.isNaN(time) && k < draw.flows().size(); k++) {
        move(draw.flows().get(k), mean, time);
      }
    }
    for (int e = steps.start(next); e < steps.start(next + 1); e++) {
      for (Flows.Flow flow : flows.direct[steps.hazard(e)]) {
        move(flow, share(flow), steps.time(e));
      }
      place[steps.hazard(e)] = -1;
    }
    next++;
  }

  private void move(Flows.Flow flow, double[] share, double time) {
    double[] from = masses[flow.from()];
    if (horizons.area() && flow.change() != 0) {
      MassTransfer.addProducts(moments[flow.regime()], flow.change() * time, from, share);
    }
    if (flow.sojourn() >= 0) {
      inflows.get(flow.sojourn()).add(time, from, share);
    }
    MassTransfer.move(from, masses[flow.to()], share, size);
  }

  /** Moves given masses along a flow, whatever its share. */
  public void transfer(Flows.Flow flow, double[] moved, double time) {
    Vectors.addScaled(masses[flow.from()], -1, moved, 0, size);
    Vectors.addScaled(masses[flow.to()], 1, moved, 0, size);
    if (horizons.area()) {
      Vectors.addScaled(moments[flow.regime()], flow.change() * time, moved, 0, size);
    }
  }

  /**
   * Works out a draw's mean share, which for a source without mass is its first state's.
   *
   * @return the time at which it acts, or NaN if none of its hazards jumps in the next step
   */
  double mix(Flows.Draw draw) {
    double gain = 0;
    double moment = 0;
    for (Flows.Flow source : draw.sources()) {
      int e = jump(source);
      double weight = e < 0 ? 0 : Math.min(1, steps.size(e));
      gain += weight;
      moment += e < 0 ? 0 : weight * steps.time(e);
    }
    if (gain == 0) {
      return Double.NaN;
    }
    for (int k = 0; k < draw.sources().size(); k++) {
      Flows.Flow source = draw.sources().get(k);
      double[] mass = masses[source.from()];
      double[] share = share(source);
      if (k == 0) {
        System.arraycopy(share, 0, mean, 0, size);
        System.arraycopy(mass, 0, total, 0, size);
      } else {
        MassTransfer.include(mean, total, share, mass);
      }
    }
    return moment / gain;
  }

  /** The last draw's mean share. */
  double[] mean() {
    return mean;
  }

  /** The mass of its sources. */
  double[] total() {
    return total;
  }

  /** The number of a flow's jump in the next step, or -1. */
  int jump(Flows.Flow flow) {
    return place[flow.hazard()] < 0 ? -1 : steps.start(next) + place[flow.hazard()];
  }

  /** Each row's own share of a flow in the next step. */
  public double[] share(Flows.Flow flow) {
    return place[flow.hazard()] < 0 ? none : shares[place[flow.hazard()]][flow.transition()];
  }

  /** Each row's mass in the cell that a flow leaves. */
  public double[] mass(Flows.Flow flow) {
    return masses[flow.from()];
  }

  /** Each row's ratio in a hazard. */
  public double[] ratios(int hazard) {
    return ratios[hazard];
  }

  /** Each row's curve at the horizon that was reached, but for what its inflows add. */
  public double[] values(Regime regime, int horizon) {
    return values(flows.number(regime), horizon);
  }

  /** The same by the regime's number. */
  double[] values(int number, int horizon) {
    double[] values = new double[size];
    for (int cell : flows.counted[number]) {
      Vectors.addScaled(values, horizons.length(horizon) * flows.outcome[cell], masses[cell]);
    }
    if (horizons.area()) {
      double before = flows.outcome[flows.cells[number][flows.start]] * horizons.from();
      Arrays.setAll(values, i -> values[i] - moments[number][i] - before);
    }
    return values;
  }

  /** The weighted sum of those values. */
  double sum(Regime regime, int horizon, double[] weights) {
    if (horizons.area()) {
      return Vectors.dot(weights, values(regime, horizon));
    }
    double sum = 0;
    for (int cell : flows.counted[flows.number(regime)]) {
      sum += flows.outcome[cell] * Vectors.dot(weights, masses[cell]);
    }
    return sum;
  }
}
