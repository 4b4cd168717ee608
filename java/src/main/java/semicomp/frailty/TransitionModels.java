package semicomp.frailty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Episodes;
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

/**
 * A Cox model of illness, and for each cause one of either kind of death, on a clock and with
 * stratified baselines. Levels and covariates have a value for every start-stop row.
 */
public final class TransitionModels {
  private final Cohort cohort;
  private final Clock clock;
  private final Episodes episodes;
  private final List<Part> parts = new ArrayList<>();

  /**
   * One model's data.
   *
   * @param spells with the numbers of rows in place of subjects
   * @param inTurn the same for those who are still there when its cause has its turn
   */
  public record Part(Transition transition, Spells spells, Spells inTurn, JumpTimes times) {}

  /** With one cause, and one row for each subject. */
  public TransitionModels(Cohort cohort, Clock clock, ByTransition<Levels> levels) {
    this(cohort, clock, levels, Episodes.NONE, Causes.ONE);
  }

  /** Finds the spells, and where each baseline jumps. */
  public TransitionModels(
      Cohort cohort, Clock clock, ByTransition<Levels> levels, Episodes episodes, Causes causes) {
    this.cohort = cohort;
    this.clock = clock;
    this.episodes = episodes;
    ByTransition<TimedSpells> whole = cohort.transitions(clock);
    for (Transition t : Transition.values()) {
      TimedSpells timed = episodes.cut(whole.get(t), cohort);
      Causes own = t == Transition.ILLNESS ? Causes.ONE : causes;
      Spells all = timed.spells();
      IntUnaryOperator turn = r -> own.turns()[own.of(episodes.subjectOf(all.subject()[r]))];
      for (int its : own.turns()) {
        boolean[] events = new boolean[all.size()];
        for (int r = 0; r < events.length; r++) {
          events[r] = all.event()[r] && turn.applyAsInt(r) == its;
        }
        Spells spells = new Spells(all.subject(), all.first(), all.last(), events);
        parts.add(
            new Part(
                t,
                spells,
                spells.shortened(r -> all.event()[r] && turn.applyAsInt(r) < its),
                new JumpTimes(
                    new TimedSpells(spells, timed.times(), timed.clock()), levels.get(t))));
      }
    }
  }

  /** By transition and then cause. */
  public List<Part> parts() {
    return parts;
  }

  /** Each model's spells, on its own clock. */
  public List<Spells> spells() {
    return parts.stream().map(part -> episodes.bySubject(part.spells)).toList();
  }

  /** The number of subjects. */
  public int size() {
    return cohort.size();
  }

  /** The models in order, from each transition's columns. */
  public CoxSystem system(
      ByTransition<double[][]> covariates,
      FrailtyFamily family,
      TieRule ties,
      Convergence convergence) {
    CoxModel[] models =
        parts.stream()
            .map(part -> model(part, covariates.get(part.transition)))
            .toArray(CoxModel[]::new);
    Optional<EntryConditioning> conditioning = Optional.empty();
    if (family.largest() > 0 && cohort.delayed()) {
      int[] earlier = new int[2 * cohort.size()];
      Arrays.setAll(earlier, i -> cohort.illAtEntry(i % cohort.size()) ? 1 : 0);
      CoxModel[] copied = new CoxModel[models.length];
      Arrays.setAll(copied, k -> withEntryCopies(parts.get(k), models[k]));
      conditioning = Optional.of(new EntryConditioning(copied, earlier));
    }
    return new CoxSystem(models, family, convergence, ties, conditioning);
  }

  private CoxModel model(Part part, double[][] covariates) {
    CoxModel model =
        CoxModel.of(
            episodes.bySubject(part.times.place(part.spells)),
            Vectors.select(covariates, part.spells.subject()));
    return Arrays.equals(part.inTurn.last(), part.spells.last())
        ? model
        : model.moving(part.times.place(part.inTurn));
  }

  /**
   * Each spell from when its state began, and then the part of it that lies before entry. A
   * subject's first row stands for that time.
   */
  private CoxModel withEntryCopies(Part part, CoxModel model) {
    Spells seen = part.spells;
    int[] subjects = model.spells().subject();
    boolean fromOnset = part.transition == Transition.DEATH_AFTER && clock == Clock.STUDY;
    Spells.Builder builder = new Spells.Builder(2 * seen.size());
    for (int copy = 0; copy < 2; copy++) {
      for (int r = 0; r < seen.size(); r++) {
        int began = fromOnset ? cohort.illness().rank()[subjects[r]] : 0;
        builder.add(
            seen.subject()[r],
            r > 0 && subjects[r - 1] == subjects[r] ? seen.first()[r] : began,
            copy == 0 ? seen.last()[r] : Math.min(seen.last()[r], seen.first()[r] - 1),
            copy == 0 && seen.event()[r]);
      }
    }
    Spells both = episodes.bySubject(part.times.place(builder.build()));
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
