package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import semicomp.numeric.Vectors;

/**
 * Some regimes, spelt out for the passes. A cell is one state in one regime, and a flow is one
 * transition between two cells. States that cannot be reached get neither, and final states that
 * count alike share a cell.
 */
public final class Flows {
  /**
   * One transition in one regime.
   *
   * @param regime its number among the distinct ones
   * @param change what the move adds to the outcome
   * @param sojourn its number among the flows that have one, or -1
   */
  public record Flow(
      int hazard, int transition, int from, int to, int regime, double change, int sojourn) {}

  /**
   * A way out of a state that depends on the time of entering it.
   *
   * @param change what that move adds to the outcome
   */
  record Way(int hazard, int transition, double change) {}

  /** All such ways out of one state in one regime. */
  record Exit(List<Way> ways, int regime) {
    double[] changes() {
      return ways.stream().mapToDouble(Way::change).toArray();
    }
  }

  /** Flows that all take the mean share of some cells, each of which is a source's `from`. */
  record Draw(List<Flow> flows, List<Flow> sources) {}

  final FittedModel model;

  /** By hazard, the flows that take its shares as they are. */
  final Flow[][] direct;

  /** By stage. */
  final Draw[][] draws;

  /** By hazard and transition: the state's hazard ratio, or NaN if no flow needs its share. */
  final double[][] ratios;

  /** By hazard. */
  final StateModel.Link[] links;

  /** By hazard, the most notes that a backward pass makes of one of its jumps. */
  final int[] notes;

  final List<Exit> exits = new ArrayList<>();

  /** By cell, its part in the outcome. Cell 0 takes all that no curve needs. */
  final double[] outcome;

  /** By distinct regime and state, the cell or -1. */
  final int[][] cells;

  /** By distinct regime, the cells that have a part in the outcome. */
  final int[][] counted;

  final int start;
  private final List<Regime> regimes = new ArrayList<>();
  private final int reported;

  /** For subjects who set out from one state. Further regimes are carried but have no outcome. */
  public Flows(FittedModel model, Estimands estimands, List<Regime> further, int start) {
    this.model = model;
    this.start = start;
    estimands.regimes().stream().distinct().forEach(regimes::add);
    reported = regimes.size();
    Stream.concat(further.stream(), estimands.regimes().stream().flatMap(r -> r.source().stream()))
        .filter(regime -> !regimes.contains(regime))
        .forEachOrdered(regimes::add);
    List<Double> parts = new ArrayList<>(List.of(0.));
    cells = new int[regimes.size()][];
    Arrays.setAll(cells, r -> cellsOf(r, estimands.outcome(), parts));
    outcome = parts.stream().mapToDouble(part -> part).toArray();
    counted = new int[cells.length][];
    Arrays.setAll(
        counted,
        r -> Arrays.stream(cells[r]).filter(c -> c > 0 && outcome[c] != 0).distinct().toArray());
    ratios = new double[model.hazards().size()][];
    Arrays.setAll(ratios, h -> Vectors.filled(model.process(h).transitions().size(), Double.NaN));
    links = model.links();
    int stages =
        1
            + model.states().processes().stream()
                .mapToInt(StateModel.CountingProcess::stage)
                .max()
                .orElse(0);
    List<Flow> plain = new ArrayList<>();
    draws = new Draw[stages][];
    for (int stage = 0; stage < stages; stage++) {
      List<Draw> drawn = new ArrayList<>();
      for (int r = 0; r < regimes.size(); r++) {
        Regime regime = regimes.get(r);
        if (regime.draws(model.states().firstRival(stage))) {
          drawn.add(
              new Draw(flows(r, stage, r), flows(r, stage, number(regime.source().orElseThrow()))));
        } else {
          plain.addAll(flows(r, stage, r));
        }
      }
      draws[stage] = drawn.toArray(new Draw[0]);
    }
    direct = new Flow[ratios.length][];
    Arrays.setAll(
        direct, h -> plain.stream().filter(flow -> flow.hazard() == h).toArray(Flow[]::new));
    notes = Arrays.stream(direct).mapToInt(own -> own.length).toArray();
    for (Draw draw : Arrays.stream(draws).flatMap(Arrays::stream).toList()) {
      draw.sources().stream()
          .map(Flow::hazard)
          .distinct()
          .forEach(h -> notes[h] += draw.flows().size() * (1 + draw.sources().size()));
    }
  }

  /** The number of a regime among the distinct ones. */
  public int number(Regime regime) {
    return regimes.indexOf(regime);
  }

  /** The flow by which a hazard with one transition acts in a regime. */
  public Optional<Flow> of(Regime regime, int hazard) {
    return Arrays.stream(direct[hazard])
        .filter(flow -> flow.regime() == number(regime))
        .findFirst();
  }

  private int[] cellsOf(int regime, double[] counts, List<Double> parts) {
    StateModel states = model.states();
    int[] own = new int[states.states()];
    Arrays.fill(own, -1);
    List<Integer> reached = new ArrayList<>(List.of(start));
    Map<Double, Integer> finals = new HashMap<>(Map.of(0., 0));
    for (int k = 0; k < reached.size(); k++) {
      int state = reached.get(k);
      double part = regime < reported ? counts[state] : 0;
      own[state] =
          states.absorbs(state) ? finals.computeIfAbsent(part, key -> parts.size()) : parts.size();
      if (own[state] == parts.size()) {
        parts.add(part);
      }
      for (int p = 0; p < states.processes().size(); p++) {
        StateModel.CountingProcess process = states.processes().get(p);
        int way = process.leaving(state);
        if (way >= 0
            && regimes.get(regime).arm(p, state) != Regime.NEVER
            && !reached.contains(process.transitions().get(way).to())) {
          reached.add(process.transitions().get(way).to());
        }
      }
    }
    return own;
  }

  /** A stage's transitions, under the arms of one regime and among the cells of another. */
  private List<Flow> flows(int regime, int stage, int among) {
    List<Flow> flows = new ArrayList<>();
    for (int p = 0; p < model.states().processes().size(); p++) {
      StateModel.CountingProcess process = model.states().processes().get(p);
      boolean acts = process.stage() == stage && !process.followsOnset();
      for (int k = 0; acts && k < process.transitions().size(); k++) {
        StateModel.Transition transition = process.transitions().get(k);
        int from = cells[among][transition.from()];
        int arm = regimes.get(regime).arm(p, transition.from());
        if (from >= 0 && arm != Regime.NEVER) {
          int h = model.number(arm, p);
          int to = Math.max(0, cells[among][transition.to()]);
          ratios[h][k] = Math.exp(model.hazards().get(h).offset(process, k));
          int sojourn = among == regime ? addExit(regime, transition.to()) : -1;
          flows.add(new Flow(h, k, from, to, regime, outcome[to] - outcome[from], sojourn));
        }
      }
    }
    return flows;
  }

  /** Notes how a state is left, if that depends on the onset and matters to the outcome. */
  private int addExit(int regime, int state) {
    List<Way> ways = new ArrayList<>();
    for (int p = 0; p < model.states().processes().size(); p++) {
      StateModel.CountingProcess process = model.states().processes().get(p);
      int way = process.leaving(state);
      int arm = regimes.get(regime).arm(p, state);
      if (process.followsOnset() && way >= 0 && arm != Regime.NEVER) {
        int[] own = cells[regime];
        double change = outcome[own[process.transitions().get(way).to()]] - outcome[own[state]];
        ways.add(new Way(model.number(arm, p), way, change));
      }
    }
    if (ways.stream().allMatch(way -> way.change() == 0)) {
      return -1;
    }
    exits.add(new Exit(ways, regime));
    return exits.size() - 1;
  }
}
