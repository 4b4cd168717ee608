package semicomp.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Observation;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.multistate.Accuracy;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Population;
import semicomp.multistate.Regime;
import semicomp.multistate.Risks;
import semicomp.numeric.Vectors;

/**
 * How far some probabilities could be off because nobody was at risk of a transition when they
 * needed its hazard (docs/methods.md, section 11). Those healthy at the start are followed with
 * that hazard as zero and with the stand-in of {@link Observation}, and the results are compared.
 */
public final class HiddenRisk {
  // The "arms": a group's own hazards, those with the stand-in, and the own hazards of the group
  // that lends its prevalence.
  private static final int SEEN = 0;
  private static final int FILLED = 1;
  private static final int LENDER = 2;

  private final ByTransition<Observation> observed;
  private final Clock clock;
  private final double from;
  private final List<IllnessDeathStates.Outcome> outcomes;
  private final List<Share> shares = new ArrayList<>();

  private record Share(ByTransition<Integer> groups, boolean byPrevalence, double weight) {}

  /**
   * The first time at which the difference passes a margin; infinity if it never does.
   *
   * @param transition the number from 0 of the one that is most to blame by then
   */
  public record Crossing(double time, int transition) {}

  /** With {@code states}, the chance of being healthy counts as well as that of being dead. */
  public HiddenRisk(ByTransition<Observation> observed, Clock clock, double from, boolean states) {
    this.observed = observed;
    this.clock = clock;
    this.from = from;
    outcomes =
        List.of(IllnessDeathStates.Outcome.DEATH, IllnessDeathStates.Outcome.HEALTHY)
            .subList(0, states ? 2 : 1);
  }

  /**
   * Adds a share of the population, whose transitions follow the given groups. By prevalence, as
   * many are ill as in the own world of the group of illness.
   */
  public void add(ByTransition<Integer> groups, boolean byPrevalence, double weight) {
    shares.add(new Share(groups, byPrevalence, weight));
  }

  private Hazard hazard(Transition transition, int group, boolean filled) {
    Observation own = observed.get(transition);
    double[] times = Ties.distinct(Vectors.join(own.edges(), observed.illness().edges()));
    double[] jumps = own.cumulative(group, filled, times);
    for (int c = jumps.length - 1; c > 0; c--) {
      jumps[c] = Math.max(0, jumps[c] - jumps[c - 1]);
    }
    return Hazard.of(new JumpTimes(times), jumps);
  }

  /** By time, the weighted sum of what changes if the transitions follow the given arms. */
  private double[] hidden(double[] times, int... arms) {
    double[] hidden = new double[times.length];
    for (Share share : shares) {
      List<Hazard> hazards = new ArrayList<>();
      for (int arm = SEEN; arm <= (share.byPrevalence ? LENDER : FILLED); arm++) {
        for (Transition t : Transition.values()) {
          hazards.add(
              hazard(
                  t, arm == LENDER ? share.groups.illness() : share.groups.get(t), arm == FILLED));
        }
      }
      FittedModel model = new FittedModel(IllnessDeathStates.model(clock, false), hazards);
      Regime lender = new Regime(LENDER, LENDER, LENDER);
      List<Regime> regimes =
          Stream.of(new int[] {SEEN, SEEN, SEEN}, arms)
              .map(
                  own ->
                      share.byPrevalence
                          ? new Regime(Regime.NEVER, own[1], own[2])
                              .drawing(IllnessDeathStates.DYING, lender)
                          : new Regime(own))
              .toList();
      double[] largest = new double[times.length];
      for (IllnessDeathStates.Outcome outcome : outcomes) {
        double[] both =
            new Risks(
                    model, outcome.under(regimes), new Horizons(times, false, from), Accuracy.EXACT)
                .each(Population.ALIKE);
        Arrays.setAll(
            largest, c -> Math.max(largest[c], Math.abs(both[c] - both[times.length + c])));
      }
      Vectors.addScaled(hidden, share.weight, largest);
    }
    return hidden;
  }

  /** Where the shares that were added first hide more than a margin, if that is by some time. */
  public Crossing crossing(double margin, double until) {
    double[] edges = observed.illness().edges();
    double[] times =
        Arrays.stream(edges)
            .limit(Ties.countThrough(edges, until) + 1L)
            .filter(t -> t > from)
            .toArray();
    // No probability moves by more than the hazard that is added.
    double most = 0;
    for (Share share : shares) {
      for (Transition t : Transition.values()) {
        most +=
            times.length == 0
                ? 0
                : share.weight
                    * observed.get(t).unseen(share.groups.get(t), times[times.length - 1]);
      }
    }
    double[] hidden =
        most > margin ? hidden(times, FILLED, FILLED, FILLED) : new double[times.length];
    for (int c = 0; c < times.length; c++) {
      if (hidden[c] > margin) {
        double[] then = {times[c]};
        double[] blame = {
          hidden(then, FILLED, SEEN, SEEN)[0],
          hidden(then, SEEN, FILLED, SEEN)[0],
          hidden(then, SEEN, SEEN, FILLED)[0]
        };
        int worst = blame[1] > blame[0] ? 1 : 0;
        double start = c == 0 ? from : times[c - 1];
        double before = c == 0 ? 0 : hidden[c - 1];
        return new Crossing(
            start + (margin - before) / (hidden[c] - before) * (times[c] - start),
            blame[2] > blame[worst] ? 2 : worst);
      }
    }
    return new Crossing(Double.POSITIVE_INFINITY, 0);
  }
}
