package semicomp.family;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Transition;
import semicomp.numeric.GaussRule;
import semicomp.numeric.NormalTail;

/**
 * Paths whose log times are normal and share a normal frailty, or none. In the standardised frailty
 * v, a path is a normal density times at most three tail probabilities, and is integrated by
 * Gauss-Hermite about its mode.
 */
final class NormalPaths implements PathLaw {
  private static final int NODES = 15;
  private static final int MOST_TAILS = 3;

  /**
   * Per path: for each transition the derivatives in its predictor and log deviation, then more.
   */
  private static final int KEPT = 8;

  private static final int BY_SPREAD = 6;
  private static final int MEAN = 7;

  private final Layout layout;
  private final GaussRule rule;
  private final NormalTail tail = new NormalTail();
  private final double[] centre = new double[3];
  private final double[] logDeviation = new double[3];
  private final double[] inverseDeviation = new double[3];
  private final double[] gathered = new double[KEPT];
  private double spread;
  private double[] kept = new double[0];

  // The path in hand. Each term has an argument z - rate * v; densities fill the slots from the
  // end.
  private final int[] block = new int[MOST_TAILS + 2];
  private final double[] z = new double[MOST_TAILS + 2];
  private final double[] rate = new double[MOST_TAILS + 2];
  private final double[] sign = new double[MOST_TAILS];
  private int tails;
  private int firstDensity;

  /** Apart from the tails, the log integrand is constant + linear * v - precision * v^2 / 2. */
  private double constant;

  private double linear;
  private double precision;
  private double mode;
  private double bend;

  // The nodes of the path in hand, their shares, and each tail's hazard there.
  private final double[] nodes;
  private final double[] shares;
  private final double[][] hazards;

  NormalPaths(Layout layout, int resolution) {
    this.layout = layout;
    rule = GaussRule.hermite(NODES * resolution);
    nodes = new double[rule.size()];
    shares = new double[rule.size()];
    hazards = new double[MOST_TAILS][rule.size()];
  }

  @Override
  public void moveTo(double[] point) {
    int b = 0;
    for (Transition transition : Transition.values()) {
      double[] own = layout.baseline(point, transition);
      centre[b] = own[0] + Math.log(layout.axes().get(transition).unit());
      logDeviation[b] = own[1];
      inverseDeviation[b++] = Math.exp(-own[1]);
    }
    spread = layout.spread(point);
  }

  @Override
  public void forward(Paths paths, PathValues predictors, double[] logs) {
    if (kept.length < KEPT * paths.size()) {
      kept = new double[KEPT * paths.size()];
    }
    for (int j = 0; j < paths.size(); j++) {
      tails = 0;
      firstDensity = block.length;
      constant = 0;
      linear = 0;
      precision = 1;
      term(0, paths.illness(), j, predictors.illness(), 1);
      term(1, paths.death(), j, predictors.death(), 1);
      if (paths.illness().events()[j]) {
        term(2, paths.stop(), paths.illBefore()[j], predictors.deathAfter(), 1);
        if (layout.clock() == Clock.STUDY) {
          term(2, paths.start(), paths.illBefore()[j], predictors.deathAfter(), -1);
        }
      }
      logs[j] = integrate(KEPT * j);
    }
  }

  /** Multiplies the path by a density, or by a tail probability to the given power. */
  private void term(int b, Instants at, int j, double[] predictor, double power) {
    boolean event = at.events()[j];
    if (!event && at.times()[j] == 0) {
      return;
    }
    int slot = event ? --firstDensity : tails++;
    block[slot] = b;
    z[slot] = (at.logs()[j] - centre[b] - predictor[j]) * inverseDeviation[b];
    rate[slot] = spread * inverseDeviation[b];
    if (event) {
      constant -=
          z[slot] * z[slot] / 2 + NormalTail.LOG_ROOT_TWO_PI + logDeviation[b] + at.logs()[j];
      linear += z[slot] * rate[slot];
      precision += rate[slot] * rate[slot];
    } else {
      sign[slot] = power;
    }
  }

  /** Finds the mode by Newton's method, and the curvature there. */
  private void findMode() {
    mode = linear / precision;
    for (int pass = 0; pass < 50; pass++) {
      double slope = linear - precision * mode;
      bend = precision;
      for (int s = 0; s < tails; s++) {
        double argument = z[s] - rate[s] * mode;
        tail.moveTo(argument);
        slope += sign[s] * rate[s] * tail.hazard;
        bend += sign[s] * rate[s] * rate[s] * tail.hazard * (tail.hazard - argument);
      }
      // Dividing by a tail can bend the integrand the other way.
      bend = bend > 1 ? bend : 1;
      mode += slope / bend;
      if (!(slope * slope > 1e-6 * bend)) {
        return;
      }
    }
  }

  /** The path's log-likelihood; its derivatives are kept from the given position on. */
  private double integrate(int at) {
    int count = spread == 0 ? 1 : nodes.length;
    mode = 0;
    bend = 1;
    if (count > 1) {
      findMode();
    }
    double width = 1 / Math.sqrt(bend);
    for (int m = 0; m < count; m++) {
      double node = count > 1 ? rule.nodes()[m] : 0;
      nodes[m] = mode + width * node;
      shares[m] = nodes[m] * (linear - precision * nodes[m] / 2) + node * node / 2;
    }
    for (int s = 0; s < tails; s++) {
      for (int m = 0; m < count; m++) {
        tail.moveTo(z[s] - rate[s] * nodes[m]);
        shares[m] -= sign[s] * tail.cumulative;
        hazards[s][m] = tail.hazard;
      }
    }
    double top = shares[count / 2];
    double total = 0;
    double mean = 0;
    double square = 0;
    for (int m = 0; m < count; m++) {
      shares[m] = count > 1 ? rule.weights()[m] * Math.exp(shares[m] - top) : 1;
      total += shares[m];
      mean += shares[m] * nodes[m];
      square += shares[m] * nodes[m] * nodes[m];
    }
    differentiate(at, count, 1 / total, mean / total, square / total);
    return constant + top + Math.log(total * width);
  }

  /** With the nodes held, from the posterior's first two moments. */
  private void differentiate(int at, int count, double scale, double mean, double square) {
    Arrays.fill(kept, at, at + KEPT, 0);
    kept[at + MEAN] = spread * mean;
    for (int s = 0; s < tails; s++) {
      double hazard = 0;
      double moment = 0;
      for (int m = 0; m < count; m++) {
        hazard += shares[m] * hazards[s][m];
        moment += shares[m] * hazards[s][m] * nodes[m];
      }
      keep(at, s, sign[s] * scale * hazard, sign[s] * scale * moment);
    }
    for (int s = firstDensity; s < block.length; s++) {
      keep(at, s, z[s] - rate[s] * mean, z[s] * mean - rate[s] * square);
      kept[at + 3 + block[s]] -= 1;
    }
  }

  /** From the posterior means of minus a term's derivative in its argument, and of that times v. */
  private void keep(int at, int slot, double fall, double moment) {
    int b = block[slot];
    kept[at + b] += fall * inverseDeviation[b];
    kept[at + 3 + b] += fall * z[slot] - moment * rate[slot];
    kept[at + BY_SPREAD] += moment * inverseDeviation[b];
  }

  @Override
  public void backward(Paths paths, int from, int to, double[] weights, PathValues byPredictor) {
    for (int j = from; j < to; j++) {
      for (int a = 0; a < MEAN; a++) {
        gathered[a] += weights[j] * kept[KEPT * j + a];
      }
      byPredictor.illness()[j] = weights[j] * kept[KEPT * j];
      byPredictor.death()[j] = weights[j] * kept[KEPT * j + 1];
      if (paths.illness().events()[j]) {
        byPredictor.deathAfter()[paths.illBefore()[j]] = weights[j] * kept[KEPT * j + 2];
      }
    }
  }

  @Override
  public void drain(double[] gradient) {
    int at = layout.slopes();
    for (int b = 0; b < 3; b++) {
      gradient[at + 2 * b] += gathered[b];
      gradient[at + 2 * b + 1] += gathered[3 + b];
    }
    if (layout.frailty()) {
      gradient[gradient.length - 1] += gathered[BY_SPREAD];
    }
    Arrays.fill(gathered, 0);
  }

  @Override
  public double frailty(int path) {
    return kept[KEPT * path + MEAN];
  }

  @Override
  public double[] cumulative(Transition transition, double[] times, double predictor) {
    int b = ByTransition.NAMES.list().indexOf(transition);
    double[] values = new double[times.length];
    for (int t = 0; t < times.length; t++) {
      tail.moveTo((Math.log(times[t]) - centre[b] - predictor) * inverseDeviation[b]);
      values[t] = tail.cumulative;
    }
    return values;
  }
}
