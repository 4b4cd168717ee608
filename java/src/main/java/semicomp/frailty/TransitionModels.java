package semicomp.frailty;

import java.util.Arrays;
import java.util.Optional;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.Spells;
import semicomp.cohort.TimedSpells;
import semicomp.cohort.Transition;
import semicomp.numeric.Convergence;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;
import semicomp.proportional.CoxModel;
import semicomp.proportional.TieRule;

/** A Cox model for each transition of a cohort, on a clock and with stratified baselines. */
public final class TransitionModels {
  private final Cohort cohort;
  private final ByTransition<TimedSpells> spells;
  private final ByTransition<JumpTimes> jumpTimes;

  /** Finds the spells, and where each baseline jumps. */
  public TransitionModels(Cohort cohort, Clock clock, ByTransition<Levels> levels) {
    this.cohort = cohort;
    spells = cohort.transitions(clock);
    jumpTimes = ByTransition.of(t -> new JumpTimes(spells.get(t), levels.get(t)));
  }

  public ByTransition<JumpTimes> jumpTimes() {
    return jumpTimes;
  }

  /** Each transition's spells, on its own clock. */
  public ByTransition<Spells> spells() {
    return spells.map(TimedSpells::spells);
  }

  /** The three in order, from each transition's columns, which have a value for every subject. */
  public CoxSystem system(
      ByTransition<double[][]> covariates,
      FrailtyFamily family,
      TieRule ties,
      Convergence convergence) {
    ByTransition<CoxModel> models =
        ByTransition.of(
            t -> {
              Spells own = spells.get(t).spells();
              return CoxModel.of(
                  jumpTimes.get(t).place(own), Vectors.select(covariates.get(t), own.subject()));
            });
    Optional<EntryConditioning> conditioning = Optional.empty();
    if (family.largest() > 0 && cohort.delayed()) {
      int[] earlier = new int[2 * cohort.size()];
      Arrays.setAll(earlier, i -> cohort.illAtEntry(i % cohort.size()) ? 1 : 0);
      conditioning =
          Optional.of(
              new EntryConditioning(
                  ByTransition.of(t -> withEntryCopies(t, models.get(t)))
                      .list()
                      .toArray(new CoxModel[0]),
                  earlier));
    }
    return new CoxSystem(
        models.list().toArray(new CoxModel[0]), family, convergence, ties, conditioning);
  }

  /** Each spell from when its state began, and then the part of it that lies before entry. */
  private CoxModel withEntryCopies(Transition transition, CoxModel model) {
    Spells seen = spells.get(transition).spells();
    boolean fromOnset =
        transition == Transition.DEATH_AFTER && spells.get(transition).clock() == Clock.STUDY;
    Spells.Builder builder = new Spells.Builder(2 * seen.size());
    for (int copy = 0; copy < 2; copy++) {
      for (int r = 0; r < seen.size(); r++) {
        int i = seen.subject()[r];
        int last = copy == 0 ? seen.last()[r] : Math.min(seen.last()[r], seen.first()[r] - 1);
        builder.add(
            i, fromOnset ? cohort.illness().rank()[i] : 0, last, copy == 0 && seen.event()[r]);
      }
    }
    Spells both = jumpTimes.get(transition).place(builder.build());
    for (int r = seen.size(); r < both.size(); r++) {
      both.subject()[r] += cohort.size();
    }
    double[][] columns =
        Arrays.stream(model.design().columns())
            .map(column -> Vectors.join(column, column))
            .toArray(double[][]::new);
    return new CoxModel(CoxDesign.of(both, columns), model.scaling());
  }
}
