package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import semicomp.numeric.Cancellation;

/**
 * The backward pass (docs/methods.md, section 4), for one regime and one batch of rows. It notes
 * every move of a forward pass, and undoes them from any horizon. A cell's value is its chance of
 * the outcome, and a move's gap is the value where it leads less that where it begins.
 */
final class BackwardPass {
  private final Flows flows;
  private final Steps steps;
  private final Rows rows;
  private final Horizons horizons;
  private final List<Inflow> inflows;
  private final int size;

  /** By horizon, the number of notes up to it. */
  private final int[] ends;

  // By note: the flow whose gap it takes, and the flow whose first cell and share it concerns.
  private Flows.Flow[] moves = new Flows.Flow[64];
  private Flows.Flow[] owners = new Flows.Flow[64];

  /** By note: the owner's jump or -1, and then the number of onsets before it. */
  private int[] numbers = new int[2 * 64];

  private double[] times = new double[64];

  /**
   * By note and row, per unit of the gap: the gain in the cell's value, and the log jump's slope.
   */
  private double[] factors;

  private int count;

  BackwardPass(Flows flows, Steps steps, Rows rows, Horizons horizons, List<Inflow> inflows) {
    this.flows = flows;
    this.steps = steps;
    this.rows = rows;
    this.horizons = horizons;
    this.inflows = inflows;
    size = rows.size();
    factors = new double[2 * size * moves.length];
    ends = new int[horizons.size()];
    ForwardPass pass = new ForwardPass(flows, steps, rows, horizons, inflows);
    for (int t = 0; t < ends.length; t++) {
      while (pass.next() < steps.end(t)) {
        pass.look();
        for (Flows.Draw draw : flows.draws[steps.stage(pass.next())]) {
          noteDraw(pass, draw);
        }
        for (int e = steps.start(pass.next()); e < steps.start(pass.next() + 1); e++) {
          for (Flows.Flow flow : flows.direct[steps.hazard(e)]) {
            int at = note(flow, flow, e, steps.time(e));
            for (int i = 0; i < size; i++) {
              factors[at + 2 * i] = pass.share(flow)[i];
              factors[at + 2 * i + 1] = pass.mass(flow)[i] * shareSlope(pass, flow, e, i);
            }
          }
        }
        pass.take();
      }
      ends[t] = count;
    }
  }

  /** A drawn share depends on each source's share, and on its mass. */
  private void noteDraw(ForwardPass pass, Flows.Draw draw) {
    double time = pass.mix(draw);
    for (int k = 0; !Double.isNaN(time) && k < draw.flows().size(); k++) {
      Flows.Flow flow = draw.flows().get(k);
      int own = note(flow, flow, -1, time);
      for (int i = 0; i < size; i++) {
        factors[own + 2 * i] = pass.mean()[i];
      }
      for (Flows.Flow source : draw.sources()) {
        int e = pass.jump(source);
        int at = note(flow, source, e, time);
        for (int i = 0; i < size; i++) {
          double total = pass.total()[i];
          boolean empty = total < 1e-200;
          double part =
              !empty ? pass.mass(source)[i] / total : source.equals(draw.sources().get(0)) ? 1 : 0;
          double mass = pass.mass(flow)[i];
          factors[at + 2 * i] = empty ? 0 : mass * (pass.share(source)[i] - pass.mean()[i]) / total;
          factors[at + 2 * i + 1] = e < 0 ? 0 : mass * part * shareSlope(pass, source, e, i);
        }
      }
    }
  }

  /** The derivative of a row's share in the log of the jump. */
  private double shareSlope(ForwardPass pass, Flows.Flow flow, int jump, int row) {
    double share = pass.share(flow)[row];
    int h = flow.hazard();
    return share == 1 || flows.links[h] == StateModel.Link.ODDS
        ? share * (1 - share)
        : (1 - share) * steps.size(jump) * flows.ratios[h][flow.transition()] * pass.ratios(h)[row];
  }

  /** Makes a note, and returns where its factors begin. */
  private int note(Flows.Flow move, Flows.Flow owner, int jump, double time) {
    if (count == moves.length) {
      moves = Arrays.copyOf(moves, count * 3 / 2);
      owners = Arrays.copyOf(owners, moves.length);
      numbers = Arrays.copyOf(numbers, 2 * moves.length);
      times = Arrays.copyOf(times, moves.length);
      factors = Arrays.copyOf(factors, 2 * size * moves.length);
    }
    moves[count] = move;
    owners[count] = owner;
    numbers[2 * count] = jump;
    numbers[2 * count + 1] = move.sojourn() < 0 ? 0 : inflows.get(move.sojourn()).count();
    times[count] = time;
    return 2 * size * count++;
  }

  /**
   * Adds the slopes of the rows' weighted sum at a horizon.
   *
   * @param from the batch's first row among the covariates
   * @return each row's own value
   */
  double[] addSlopes(int horizon, Slopes slopes, double[][] covariates, int from) {
    Cancellation.check();
    double time = horizons.times()[horizon];
    double length = horizons.area() ? time : 1;
    double[] values = new double[flows.outcome.length * size];
    Arrays.setAll(values, k -> length * flows.outcome[k / size]);
    double[][] byPredictor = new double[flows.ratios.length][size];
    double[][] byTransition = new double[flows.ratios.length][];
    Arrays.setAll(byTransition, h -> new double[flows.ratios[h].length]);
    double[][][] entering = new double[inflows.size()][][];
    Arrays.setAll(
        entering,
        k -> inflows.get(k).backward(time, slopes, byPredictor[inflows.get(k).exit.hazard()]));
    double[] nothing = new double[size];
    double[] weights = rows.weights();
    for (int n = ends[horizon] - 1; n >= 0; n--) {
      Flows.Flow move = moves[n];
      Flows.Flow owner = owners[n];
      double[] later = move.sojourn() < 0 ? nothing : entering[move.sojourn()][numbers[2 * n + 1]];
      double early = horizons.area() ? move.change() * times[n] : 0;
      double[] own = byPredictor[owner.hazard()];
      double sum = 0;
      for (int i = 0, at = 2 * size * n; i < size; i++, at += 2) {
        double gap =
            values[move.to() * size + i] + later[i] - early - values[move.from() * size + i];
        values[owner.from() * size + i] += factors[at] * gap;
        double slope = weights[i] * factors[at + 1] * gap;
        own[i] += slope;
        sum += slope;
      }
      if (sum != 0) {
        slopes.addToJumps(steps, numbers[2 * n], sum);
        byTransition[owner.hazard()][owner.transition()] += sum;
      }
    }
    for (int h = 0; h < byPredictor.length; h++) {
      slopes.addToCovariates(h, byPredictor[h], covariates, from);
      for (int k = 0; k < byTransition[h].length; k++) {
        slopes.addToTerms(h, k, 0, byTransition[h][k]);
      }
    }
    int start = flows.cells[0][flows.start] * size;
    return Arrays.copyOfRange(values, start, start + size);
  }
}
