package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.Clock;
import semicomp.cohort.UnderObservation;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;

/**
 * The forward pass of one row under a hidden confounder (docs/methods.md, section 13). Its batch is
 * the confounder's values, and each jump is that which reproduces the row's share in the arm's own
 * regime. It serves one thread.
 */
final class HiddenPass {
  private final FittedModel model;
  private final List<Regime> regimes;
  private final Horizons horizons;
  private final HiddenConfounder confounder;
  private final Flows flows;
  private final Steps steps;
  private final Map<Integer, Steps> durations;
  private final Rows nodes;

  /** By hazard and transition, the flow in the arm's own regime. */
  private final Flows.Flow[][] own;

  /** By arm, the number of that regime. */
  private final int[] ownRegimes;

  /** By hazard and transition, the last ratios of calibrated to observed jumps: a good start. */
  private final double[][][] guesses;

  /** By exit of an own regime, duration and onset: the chance of being under observation. */
  private final Map<Integer, double[][]> observed = new HashMap<>();

  /**
   * A slight rise in a hazard's own jumps from {@code first} to before {@code last}.
   *
   * @param transition -1 for all
   */
  record Perturbation(int hazard, int transition, int first, int last) {
    static final Perturbation NONE = new Perturbation(-1, -1, 0, 0);
    static final double SIZE = 1e-4;

    double factor(Steps steps, int jump, int way) {
      boolean meant =
          steps.hazard(jump) == hazard
              && (transition < 0 || transition == way)
              && steps.first(jump) >= first
              && steps.first(jump) < last;
      return meant ? 1 + SIZE : 1;
    }
  }

  /** One jump of a way out on the reset clock. */
  private record Duration(int way, Steps steps, int jump) {
    double time() {
      return steps.time(jump);
    }

    int stage() {
      return steps.stage(jump);
    }
  }

  /** What enters a state at each onset, by value of the confounder. */
  private final class Entrants implements ForwardPass.Arrivals {
    private final DoubleStream.Builder onsets = DoubleStream.builder();
    private final List<double[]> masses = new ArrayList<>();

    @Override
    public void begin(Rows batch) {}

    @Override
    public void add(double onset, double[] mass, double[] share) {
      double[] moved = new double[mass.length];
      Arrays.setAll(moved, b -> nodes.weights()[b] * mass[b] * share[b]);
      onsets.add(onset);
      masses.add(moved);
    }
  }

  /** With the jumps of each hazard on the reset clock, and steps to the end of follow-up if any. */
  HiddenPass(
      FittedModel model,
      Estimands estimands,
      Horizons horizons,
      HiddenConfounder confounder,
      int start,
      Steps steps,
      Map<Integer, Steps> durations,
      double tolerance) {
    this.model = model;
    this.horizons = horizons;
    this.confounder = confounder;
    this.steps = steps;
    this.durations = durations;
    regimes = estimands.regimes();
    nodes = confounder.rows(model, tolerance);
    int hazards = model.hazards().size();
    List<Regime> arms =
        IntStream.rangeClosed(0, model.arm(hazards - 1)).mapToObj(regimes.get(0)::in).toList();
    flows =
        new Flows(
            model,
            new Estimands(
                Stream.concat(regimes.stream(), arms.stream()).toList(), estimands.outcome()),
            List.of(),
            start);
    ownRegimes = arms.stream().mapToInt(flows::number).toArray();
    own = new Flows.Flow[hazards][];
    guesses = new double[hazards][][];
    for (int h = 0; h < hazards; h++) {
      int regime = ownRegimes[model.arm(h)];
      own[h] =
          Arrays.stream(flows.direct[h])
              .filter(flow -> flow.regime() == regime)
              .toArray(Flows.Flow[]::new);
      Steps all = durations.getOrDefault(h, steps);
      guesses[h] = new double[flows.ratios[h].length][all.start(all.count()) + 1];
    }
  }

  /** Whether the curves depend on a hazard. */
  boolean needs(int hazard) {
    return own[hazard].length > 0 || durations.containsKey(hazard);
  }

  /** The curves of a row, from its predictor in each hazard. */
  double[] values(double[] predictors, Perturbation perturbation) {
    Cancellation.check();
    List<Entrants> entrants = flows.exits.stream().map(exit -> new Entrants()).toList();
    ForwardPass pass = new ForwardPass(flows, steps, nodes, horizons, entrants);
    double[] risks =
        Arrays.stream(predictors).map(eta -> Math.exp(SojournNodes.bounded(eta))).toArray();
    double[] values = new double[regimes.size() * horizons.size()];
    for (int t = 0; t < horizons.size(); t++) {
      advance(pass, steps.end(t), risks, perturbation);
      for (int r = 0; r < regimes.size(); r++) {
        values[r * horizons.size() + t] = pass.sum(regimes.get(r), t, nodes.weights());
      }
    }
    advance(pass, steps.count(), risks, perturbation);
    double[][] onsets =
        entrants.stream().map(each -> each.onsets.build().toArray()).toArray(double[][]::new);
    for (int k = 0; k < onsets.length; k++) {
      Flows.Exit exit = flows.exits.get(k);
      if (exit.regime() == ownRegimes[model.arm(exit.ways().get(0).hazard())]) {
        Sojourn stay = sojourn(k, onsets[k], entrants.get(k).masses, pass, risks, perturbation);
        addStays(exit, stay, onsets, entrants, values);
      }
    }
    return values;
  }

  private void advance(ForwardPass pass, int end, double[] risks, Perturbation perturbation) {
    double[] masses = new double[nodes.size()];
    while (pass.next() < end) {
      for (int e = steps.start(pass.next()); e < steps.start(pass.next() + 1); e++) {
        int h = steps.hazard(e);
        for (Flows.Flow flow : own[h]) {
          int k = flow.transition();
          double jump =
              steps.size(e) * flows.ratios[h][k] * risks[h] * perturbation.factor(steps, e, k);
          if (flows.links[h] == StateModel.Link.ODDS) {
            MassTransfer.odds(jump, pass.ratios(h), pass.sharesOf(e, k), masses.length);
          } else {
            Vectors.multiply(nodes.weights(), pass.mass(flow), masses, 0, masses.length);
            calibrated(jump, masses, pass.ratios(h), guesses[h][k], e, pass.sharesOf(e, k));
          }
        }
      }
      pass.take();
    }
  }

  /** Starts from the same jump in the last pass, or else from the last jump, in the last place. */
  private static double calibrated(
      double observed,
      double[] masses,
      double[] ratios,
      double[] guesses,
      int place,
      double[] shares) {
    double guess = guesses[place] > 0 ? guesses[place] : guesses[guesses.length - 1];
    double jump = Calibration.jump(observed, masses, ratios, guess > 0 ? guess : 1, shares);
    if (Double.isFinite(jump / observed)) {
      guesses[place] = jump / observed;
      guesses[guesses.length - 1] = jump / observed;
    }
    return jump;
  }

  /** On the reset clock, each jump is calibrated on those who would still be observed. */
  private Sojourn sojourn(
      int number,
      double[] onsets,
      List<double[]> entered,
      ForwardPass pass,
      double[] risks,
      Perturbation perturbation) {
    Flows.Exit exit = flows.exits.get(number);
    List<Flows.Way> ways = exit.ways();
    List<Duration> order = new ArrayList<>();
    for (int w = 0; w < ways.size(); w++) {
      Steps since = Objects.requireNonNull(durations.get(ways.get(w).hazard()));
      for (int v = 0; v < since.count(); v++) {
        order.add(new Duration(w, since, v));
      }
    }
    order.sort(Comparator.comparingDouble(Duration::time).thenComparingInt(Duration::stage));
    double[] times = order.stream().mapToDouble(Duration::time).toArray();
    UnderObservation arm = confounder.observed().get(model.arm(ways.get(0).hazard()));
    double[][] chances =
        observed.computeIfAbsent(
            number,
            key ->
                Arrays.stream(times)
                    .mapToObj(v -> Arrays.stream(onsets).map(s -> arm.at(s + v)).toArray())
                    .toArray(double[][]::new));
    double[][] byOnset = entered.toArray(new double[0][]);
    double[] staying = Vectors.filled(nodes.size(), 1);
    double[] masses = new double[staying.length];
    double[] shares = new double[staying.length];
    double[] jumps = new double[times.length];
    for (int v = 0; v < jumps.length; v++) {
      Duration next = order.get(v);
      int h = ways.get(next.way).hazard();
      int k = ways.get(next.way).transition();
      Vectors.combine(byOnset, chances[v], masses);
      Vectors.multiply(masses, staying, masses, 0, masses.length);
      double jump =
          next.steps.size(next.jump)
              * risks[h]
              * Math.exp(model.hazards().get(h).offset(model.process(h), k))
              * perturbation.factor(next.steps, next.jump, k);
      jumps[v] = calibrated(jump, masses, pass.ratios(h), guesses[h][k], next.jump, shares);
      Arrays.setAll(staying, b -> staying[b] * (1 - shares[b]));
    }
    return new Sojourn(
        Clock.RESET,
        new Sojourn.Jumps(
            times, jumps, order.stream().mapToInt(Duration::way).toArray(), exit.changes()),
        ways.stream().map(way -> pass.ratios(way.hazard())).toArray(double[][]::new),
        horizons);
  }

  /** Adds what an own regime's ways out bring to every regime that takes them. */
  private void addStays(
      Flows.Exit own, Sojourn stay, double[][] onsets, List<Entrants> entrants, double[] values) {
    for (int k = 0; k < onsets.length; k++) {
      Flows.Exit exit = flows.exits.get(k);
      boolean same = exit.ways().equals(own.ways());
      for (int r = 0; same && r < regimes.size(); r++) {
        for (int t = 0; flows.number(regimes.get(r)) == exit.regime() && t < horizons.size(); t++) {
          values[r * horizons.size() + t] +=
              stay.sum(onsets[k], entrants.get(k).masses, horizons.times()[t]);
        }
      }
    }
  }
}
