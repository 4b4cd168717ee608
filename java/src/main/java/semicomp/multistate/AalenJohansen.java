package semicomp.multistate;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.RiskSets;
import semicomp.numeric.Vectors;

/**
 * Every arm's hazards without a model (Aalen and Johansen, 1978), for any states. The risk sets are
 * indexed once, and serve any weights on any thread.
 */
public final class AalenJohansen {
  private final StateModel states;
  private final List<ProcessSpells> spells;
  private final List<RiskSets> sets;
  private final List<int[]> subjects;

  /** For so many arms, each with a baseline in every level. */
  public AalenJohansen(Histories histories, int arms, Levels levels) {
    states = histories.model();
    spells = histories.spells(arms, levels);
    sets = spells.stream().map(own -> new RiskSets(own.placed())).toList();
    subjects = spells.stream().map(ProcessSpells::subjects).toList();
  }

  /** The risk sets of a hazard. */
  public RiskSets sets(int hazard) {
    return sets.get(hazard);
  }

  /** The subject of each of its spells. */
  public int[] subjects(int hazard) {
    return subjects.get(hazard);
  }

  /** Where it jumps. */
  public JumpTimes times(int hazard) {
    return spells.get(hazard).times();
  }

  /** Its increments, given each subject's weight. */
  public Increments increments(int hazard, double[] weights) {
    double[] own = Vectors.select(weights, subjects(hazard));
    return new Increments(sets(hazard), subjects(hazard), own, own, false);
  }

  /** The hazards under some weights. */
  public Fit fit(double[] weights) {
    List<Increments> increments =
        IntStream.range(0, sets.size()).mapToObj(h -> increments(h, weights)).toList();
    List<Hazard> hazards =
        IntStream.range(0, sets.size())
            .mapToObj(h -> Hazard.of(times(h), increments.get(h).jumps(true)))
            .toList();
    return new Fit(new FittedModel(states, hazards), increments, weights.length);
  }

  /** A fitted model, and what it was fitted from. */
  public record Fit(FittedModel model, List<Increments> increments, int subjects) {
    /** The influence on its curves, given what allows for fitted weights. */
    public Influence influence(Horizons horizons, Consumer<double[]> correction) {
      List<Estimator> estimators = increments.stream().map(own -> own.estimator(true)).toList();
      return new Influence(model, estimators, correction, horizons, Accuracy.EXACT, subjects);
    }
  }
}
