package semicomp.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.numeric.GaussRule;
import semicomp.numeric.Vectors;
import semicomp.prediction.Outcomes;

/** Turns what was seen of one subject after another into their paths. */
final class PathMaker {
  /** The tanh-sinh rule runs from minus this to this. */
  private static final double REACH = 3.5;

  private final Layout layout;
  private final int resolution;
  private final double crudeRates;
  private final List<Integer> first = new ArrayList<>();
  private final BitSet late = new BitSet();
  private final BitSet ill = new BitSet();
  private final BitSet dead = new BitSet();
  private double[] logWeights = new double[64];
  private double[] exits = new double[64];

  /** Each path's end on the clock of death after illness. */
  private double[] stops = new double[64];

  private int size;

  PathMaker(Layout layout, int resolution) {
    this.layout = layout;
    this.resolution = resolution;
    crudeRates = layout.axes().list().stream().mapToDouble(Axis::crude).sum();
  }

  /** Adds a subject with all their paths. */
  void add(Outcomes outcomes, int i) {
    double end = outcomes.end()[i];
    boolean died = outcomes.dead()[i];
    double from = outcomes.lastHealthy()[i];
    double to = outcomes.onset()[i];
    subject(outcomes.entry()[i]);
    if (!outcomes.ill()[i]) {
      healthy(end, died);
    }
    if (Ties.justAfter(from) < to) {
      illBetween(from, to, end, died);
    } else if (outcomes.ill()[i]) {
      illAt(to, end, died, 1);
    }
  }

  /** Begins a subject who is healthy at entry. */
  PathMaker subject(double entry) {
    late.set(first.size(), entry > 0);
    first.add(size);
    return entry > 0 ? healthy(entry, false) : this;
  }

  /** Adds the path that stays healthy to the end. */
  PathMaker healthy(double end, boolean died) {
    path(end, 0, died, 1);
    return this;
  }

  /** Adds one path through illness. */
  void illAt(double onset, double end, boolean died, double weight) {
    throughIllness(onset, Math.max(0, end - onset), end, died, weight);
  }

  /** Adds the paths of a quadrature over the time of illness. */
  void illBetween(double from, double to, double end, boolean died) {
    if (from >= to) {
      return;
    }
    if (layout.family().hasRates()) {
      double left = from;
      for (double cut : cuts(from, to, end)) {
        // The more events are expected in a cut, the less its integrand is like the hazard's own
        // form.
        double expected = (cut - left) * crudeRates;
        gauss(
            left,
            cut,
            end,
            died,
            4 + (int) Math.min(8, (layout.family() == Family.SPLINE ? 1.5 : 1) * expected + 0.5));
        left = cut;
      }
      return;
    }
    // A hazard may be singular at time zero, and on the reset clock at a gap of zero.
    double room = Math.min(from, layout.clock() == Clock.RESET ? end - to : from) / (to - from);
    if (room < 0.25) {
      tanhSinh(from, to, end, died);
    } else {
      gauss(from, to, end, died, room < 8 ? 10 : 5);
    }
  }

  /** The knots that an interval of onsets crosses, and then its end. */
  private double[] cuts(double from, double to, double end) {
    double[] knots = layout.axes().join(Axis::knots);
    int own = knots.length - layout.axes().deathAfter().knots().length;
    for (int k = own; k < knots.length && layout.clock() == Clock.RESET; k++) {
      knots[k] = end - knots[k];
    }
    double[] cuts = new double[knots.length + 1];
    int count = 0;
    Arrays.sort(knots);
    for (double knot : knots) {
      if (knot > Ties.justAfter(count == 0 ? from : cuts[count - 1]) && Ties.justAfter(knot) < to) {
        cuts[count++] = knot;
      }
    }
    cuts[count] = to;
    return Arrays.copyOf(cuts, count + 1);
  }

  private void gauss(double from, double to, double end, boolean died, int nodes) {
    GaussRule rule = GaussRule.legendre(nodes * resolution);
    for (int m = 0; m < rule.size(); m++) {
      illAt(from + (to - from) * rule.nodes()[m], end, died, (to - from) * rule.weights()[m]);
    }
  }

  private void tanhSinh(double from, double to, double end, boolean died) {
    double step = 0.25 / resolution;
    int last = (int) Math.round(REACH / step);
    for (int m = -last; m <= last; m++) {
      double grown = Math.exp(m * step);
      double odds = Math.exp(Math.PI / 2 * (grown - 1 / grown));
      double behind = odds / (1 + odds);
      double ahead = 1 / (1 + odds);
      double weight = step * Math.PI / 2 * (grown + 1 / grown) * behind * ahead;
      double width = to - from;
      throughIllness(from + width * behind, (end - to) + width * ahead, end, died, width * weight);
    }
  }

  private void throughIllness(double onset, double gap, double end, boolean died, double weight) {
    ill.set(size);
    path(onset, layout.clock() == Clock.RESET ? gap : end, died, weight);
  }

  private void path(double exit, double stop, boolean died, double weight) {
    if (size == exits.length) {
      exits = Arrays.copyOf(exits, 2 * size);
      stops = Arrays.copyOf(stops, 2 * size);
      logWeights = Arrays.copyOf(logWeights, 2 * size);
    }
    dead.set(size, died);
    exits[size] = exit;
    stops[size] = stop;
    logWeights[size++] = Math.log(weight);
  }

  /** The paths so far. */
  Paths build(OnsetTerms terms) {
    int[] through = ill.stream().toArray();
    int[] illBefore = new int[size + 1];
    for (int j = 0; j < size; j++) {
      illBefore[j + 1] = illBefore[j] + (ill.get(j) ? 1 : 0);
    }
    double[] onsets = Vectors.select(exits, through);
    double[] starts = layout.clock() == Clock.RESET ? new double[0] : onsets;
    Instants illness =
        Instants.of(layout, Transition.ILLNESS, Arrays.copyOf(exits, size), flags(size, ill::get));
    return new Paths(
        IntStream.concat(first.stream().mapToInt(at -> at), IntStream.of(size)).toArray(),
        flags(first.size(), late::get),
        Arrays.copyOf(logWeights, size),
        illness,
        illness.of(layout, Transition.DEATH, flags(size, j -> dead.get(j) && !ill.get(j))),
        illBefore,
        Instants.of(layout, Transition.DEATH_AFTER, starts, new boolean[starts.length]),
        Instants.of(
            layout,
            Transition.DEATH_AFTER,
            Vectors.select(stops, through),
            flags(through.length, k -> dead.get(through[k]))),
        terms.at(onsets));
  }

  private static boolean[] flags(int count, IntPredicate test) {
    boolean[] flags = new boolean[count];
    for (int j = 0; j < count; j++) {
      flags[j] = test.test(j);
    }
    return flags;
  }
}
