package semicomp.multistate;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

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

  // What each note holds: the cells whose gap it takes; the cell, transition and jump that it
  // concerns; and the inflow that the move feeds, or -1, with the number of onsets before it.
  private static final int TO = 0;
  private static final int FROM = 1;
  private static final int CELL = 2;
  private static final int TRANSITION = 3;
  private static final int JUMP = 4;
  private static final int INFLOW = 5;
  private static final int ONSET = 6;
  private static final int FIELDS = 7;

  private final int[] notes;

  /** The most transitions that a hazard has. */
  private final int widest;

  /** By note, if areas are wanted: the move's change in the outcome times its time. */
  private final double[] moments;

  /**
   * By note and row, per unit of the gap: the gain in the cell's value, and in the weighted slope
   * in the log jump.
   */
  private final double[] factors;

  private int count;

  BackwardPass(Flows flows, Steps steps, Rows rows, Horizons horizons, List<Inflow> inflows) {
    this(flows, steps, rows, horizons, inflows, (pass, horizon) -> {});
  }

  /** With something that reads the forward pass at each horizon. */
  BackwardPass(
      Flows flows,
      Steps steps,
      Rows rows,
      Horizons horizons,
      List<Inflow> inflows,
      ObjIntConsumer<ForwardPass> atHorizon) {
    this.flows = flows;
    this.steps = steps;
    this.rows = rows;
    this.horizons = horizons;
    this.inflows = inflows;
    size = rows.size();
    widest = Arrays.stream(flows.ratios).mapToInt(own -> own.length).max().orElse(0);
    int room = 0;
    for (int e = 0; e < steps.start(steps.count()); e++) {
      room += flows.notes[steps.hazard(e)];
    }
    notes = new int[FIELDS * room];
    moments = new double[horizons.area() ? room : 0];
    factors = new double[2 * size * room];
    ends = new int[horizons.size()];
    ForwardPass pass = new ForwardPass(flows, steps, rows, horizons, inflows);
    for (int t = 0; t < ends.length; t++) {
      while (pass.next() < steps.end(t)) {
        takeStep(pass);
      }
      ends[t] = count;
      atHorizon.accept(pass, t);
    }
  }

  private void takeStep(ForwardPass pass) {
    pass.look();
    for (Flows.Draw draw : flows.draws[steps.stage(pass.next())]) {
      noteDraw(pass, draw);
    }
    for (int e = steps.start(pass.next()); e < steps.start(pass.next() + 1); e++) {
      for (Flows.Flow flow : flows.direct[steps.hazard(e)]) {
        noteMove(pass, flow, e);
      }
    }
    pass.take();
  }

  private void noteMove(ForwardPass pass, Flows.Flow flow, int jump) {
    int at = note(flow, flow, jump, steps.time(jump));
    double[] share = pass.share(flow);
    double[] mass = pass.mass(flow);
    double[] ratios = pass.ratios(flow.hazard());
    int i = 0;
    do {
      factors[at + 2 * i] = share[i];
      factors[at + 2 * i + 1] =
          rows.weights()[i] * mass[i] * shareSlope(flow, jump, share[i], ratios[i]);
    } while (size > 1 && ++i < size);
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
          double share = pass.share(source)[i];
          double ratio = pass.ratios(source.hazard())[i];
          factors[at + 2 * i] = empty ? 0 : mass * (share - pass.mean()[i]) / total;
          factors[at + 2 * i + 1] =
              e < 0 ? 0 : rows.weights()[i] * mass * part * shareSlope(source, e, share, ratio);
        }
      }
    }
  }

  /** The derivative of a row's share in the log of the jump. */
  private double shareSlope(Flows.Flow flow, int jump, double share, double ratio) {
    int h = flow.hazard();
    return share == 1 || flows.links[h] == StateModel.Link.ODDS
        ? share * (1 - share)
        : (1 - share) * steps.size(jump) * flows.ratios[h][flow.transition()] * ratio;
  }

  /** Makes a note, and returns where its factors begin. */
  private int note(Flows.Flow move, Flows.Flow owner, int jump, double time) {
    int at = FIELDS * count;
    notes[at + TO] = move.to() * size;
    notes[at + FROM] = move.from() * size;
    notes[at + CELL] = owner.from() * size;
    notes[at + TRANSITION] = owner.hazard() * widest + owner.transition();
    notes[at + JUMP] = jump;
    notes[at + INFLOW] = move.sojourn();
    notes[at + ONSET] = move.sojourn() < 0 ? 0 : inflows.get(move.sojourn()).count();
    if (horizons.area()) {
      moments[count] = move.change() * time;
    }
    return 2 * size * count++;
  }

  /** The steps times the rows beyond the first. */
  double work() {
    return (size - 1.) * steps.count();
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
    double[] values = new double[flows.outcome.length * size];
    Arrays.setAll(values, k -> horizons.length(horizon) * flows.outcome[k / size]);
    double[][] byPredictor = new double[flows.ratios.length * widest][size];
    double[][][] entering = new double[inflows.size()][][];
    Arrays.setAll(entering, k -> inflows.get(k).backward(time, slopes, covariates, from));
    int jumps = steps.start(steps.end(horizon));
    double[] byJump = slopes.work(steps.start(steps.count()));
    Arrays.fill(byJump, 0, jumps, 0);
    undo(0, ends[horizon], values, horizons.area(), entering, byPredictor, byJump);
    slopes.addToJumps(steps, jumps, byJump);
    for (int h = 0; h < flows.ratios.length; h++) {
      boolean sloped = flows.model.hazards().get(h).fitted().coefficients().length > 0;
      for (int k = 0; sloped && flows.notes[h] > 0 && k < flows.ratios[h].length; k++) {
        slopes.addToCovariates(h, byPredictor[h * widest + k], covariates, from);
        slopes.addToTerms(h, k, 0, Vectors.sum(byPredictor[h * widest + k]));
      }
    }
    int start = flows.cells[0][flows.start] * size;
    double[] own = Arrays.copyOfRange(values, start, start + size);
    // An area begins with the horizons.
    double before = horizons.area() ? horizons.from() * flows.outcome[start / size] : 0;
    Arrays.setAll(own, i -> own[i] - before);
    return own;
  }

  /**
   * For a single row without inflows, adds the slopes of a sum of masses at each horizon, in the
   * jumps since the horizon before.
   *
   * @param counted by cell; for an area, the outcome itself
   * @param area whether to take the area under the sum since then
   * @return by horizon, every cell's value at the one before
   */
  double[][] inStretches(double[] counted, boolean area, Slopes slopes) {
    double[][] values = new double[ends.length][counted.length];
    double[][] byPredictor = new double[flows.ratios.length * widest][1];
    double[] byJump = new double[steps.start(steps.count())];
    for (int t = 0; t < ends.length; t++) {
      Vectors.addScaled(values[t], area ? horizons.times()[t] : 1, counted);
      undo(
          t == 0 ? 0 : ends[t - 1],
          ends[t],
          values[t],
          area,
          new double[0][][],
          byPredictor,
          byJump);
      Vectors.addScaled(values[t], area && t > 0 ? -horizons.times()[t - 1] : 0, counted);
    }
    slopes.addToJumps(steps, byJump.length, byJump);
    return values;
  }

  /** The recursion itself, from before one note back to another. */
  private void undo(
      int first,
      int end,
      double[] values,
      boolean area,
      double[][][] entering,
      double[][] byPredictor,
      double[] byJump) {
    double[] nothing = new double[size];
    for (int n = end - 1; n >= first; n--) {
      int note = FIELDS * n;
      int to = notes[note + TO];
      int from = notes[note + FROM];
      int cell = notes[note + CELL];
      double[] later =
          notes[note + INFLOW] < 0 ? nothing : entering[notes[note + INFLOW]][notes[note + ONSET]];
      double early = area ? moments[n] : 0;
      double[] own = byPredictor[notes[note + TRANSITION]];
      double sum = 0;
      int i = 0;
      // A counted loop would cost more to set up than a single row takes.
      do {
        double gap = values[to + i] - values[from + i] + (later[i] - early);
        values[cell + i] += factors[2 * (size * n + i)] * gap;
        double slope = factors[2 * (size * n + i) + 1] * gap;
        own[i] += slope;
        sum += slope;
      } while (size > 1 && ++i < size);
      if (notes[note + JUMP] >= 0) {
        byJump[notes[note + JUMP]] += sum;
      }
    }
  }
}
