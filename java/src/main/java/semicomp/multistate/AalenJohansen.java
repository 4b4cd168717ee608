package semicomp.multistate;

import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.RiskSets;
import semicomp.cohort.Spells;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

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
    sets = spells.stream().map(own -> new RiskSets(own.inTurn())).toList();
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

  /** A process's spells in an arm, with their subjects' numbers in the cohort. */
  public Spells spells(int arm, int process) {
    int hazard = arm * states.processes().size() + process;
    Spells own = spells.get(hazard).spells();
    return new Spells(subjects(hazard), own.first(), own.last(), own.event());
  }

  /** A hazard's Cox model on the cohort's covariates. */
  public CoxModel coxModel(int hazard, double[][] covariates) {
    return spells.get(hazard).model(covariates);
  }

  /** Where a hazard jumps. */
  public JumpTimes times(int hazard) {
    return spells.get(hazard).times();
  }

  /** Its increments, given each subject's weight. */
  public Increments increments(int hazard, double[] weights) {
    double[] own = Vectors.select(weights, subjects(hazard));
    return new Increments(sets(hazard), subjects(hazard), own, own, false);
  }

  /** The same among all at risk, whichever rival goes first: those of Nelson and Aalen's hazard. */
  public Increments amongAll(int hazard, double[] weights) {
    double[] own = Vectors.select(weights, subjects(hazard));
    return new Increments(
        new RiskSets(spells.get(hazard).placed()), subjects(hazard), own, own, false);
  }

  /** The hazards under some weights. */
  public Estimated fit(double[] weights) {
    List<Increments> increments =
        IntStream.range(0, sets.size()).mapToObj(h -> increments(h, weights)).toList();
    List<Hazard> hazards =
        IntStream.range(0, sets.size())
            .mapToObj(h -> Hazard.of(times(h), increments.get(h).jumps(true)))
            .toList();
    return new Estimated(
        new FittedModel(states, hazards),
        () -> increments.stream().<Estimator>map(own -> own.estimator(true)).toList());
  }
}
