package semicomp.interventional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.Spells;
import semicomp.cohort.TimedSpells;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxModel;

/**
 * The subjects' two or three processes, in the order in which tied events fall: the confounder if
 * there is one, illness, death. In each process's Cox model, the other processes but death are
 * time-varying covariates that follow the baseline ones.
 *
 * <p>If death after illness has a model of its own, these cover only the healthy, and illness is no
 * covariate of theirs.
 *
 * @param after that model's form, if there is one
 */
record ProcessHistories(
    Cohort cohort, List<Events> processes, Levels levels, Optional<AfterIllness> after) {
  /** A model of death after illness: its clock, and whether the time of illness is a term. */
  record AfterIllness(Clock clock, boolean timed) {}

  /** The number of processes. */
  int count() {
    return processes.size();
  }

  /** The number of an arm's Cox models; that of death after illness comes last. */
  int models() {
    return count() + (after.isPresent() ? 1 : 0);
  }

  int[] members(int arm) {
    return IntStream.range(0, cohort.size()).filter(i -> cohort.arm()[i] == arm).toArray();
  }

  /** The processes that are covariates in another's model. */
  private int[] others(int process) {
    return IntStream.range(0, count() - (after.isPresent() ? 2 : 1))
        .filter(k -> k != process)
        .toArray();
  }

  /** A model's spells, whose subjects are numbered by their position in the members. */
  TimedSpells spells(int process, int[] members) {
    if (process == count()) {
      return afterIllness(members);
    }
    int[] others = others(process);
    Events own = processes.get(process);
    Spells.Builder builder = new Spells.Builder(members.length * (others.length + 1));
    for (int m = 0; m < members.length; m++) {
      int i = members[m];
      int end = own.rank()[i];
      if (after.isPresent() && process != count() - 2) {
        end = Math.min(end, onset(count() - 2, process, i) - 1);
      }
      for (int first = cohort.first()[i]; first <= end; ) {
        int next = end + 1;
        for (int other : others) {
          int onset = onset(other, process, i);
          next = onset > first && onset < next ? onset : next;
        }
        builder.add(m, first, next - 1, own.seen()[i] && next > own.rank()[i]);
        first = next;
      }
    }
    return new TimedSpells(builder.build(), cohort.times(), Clock.STUDY);
  }

  private TimedSpells afterIllness(int[] members) {
    TimedSpells all = cohort.transitions(after.orElseThrow().clock()).deathAfter();
    Spells spells = all.spells();
    Spells.Builder builder = new Spells.Builder(spells.size());
    for (int r = 0; r < spells.size(); r++) {
      int m = Arrays.binarySearch(members, spells.subject()[r]);
      if (m >= 0) {
        builder.add(m, spells.first()[r], spells.last()[r], spells.event()[r]);
      }
    }
    return new TimedSpells(builder.build(), all.times(), all.clock());
  }

  /** Where a model's baseline jumps among the members. */
  JumpTimes jumpTimes(int process, int[] members) {
    return new JumpTimes(spells(process, members), levels.select(members));
  }

  /** One Cox model of the members. */
  CoxModel model(int process, int[] members, double[][] covariates) {
    TimedSpells timed = spells(process, members);
    Spells spells = timed.spells();
    int[] subjects = Arrays.stream(spells.subject()).map(m -> members[m]).toArray();
    List<double[]> columns = new ArrayList<>(List.of(Vectors.select(covariates, subjects)));
    int[] onsets = cohort.illness().rank();
    boolean ill = process == count();
    for (int other : others(process)) {
      double[] status = new double[subjects.length];
      Arrays.setAll(
          status,
          r ->
              (ill ? onsets[subjects[r]] : spells.first()[r]) >= onset(other, process, subjects[r])
                  ? 1
                  : 0);
      columns.add(status);
    }
    if (ill && after.orElseThrow().timed()) {
      columns.add(Arrays.stream(subjects).mapToDouble(i -> cohort.times()[onsets[i]]).toArray());
    }
    Spells placed =
        levels.count() == 1 ? spells : new JumpTimes(timed, levels.select(members)).place(spells);
    return CoxModel.of(placed, columns.toArray(new double[0][]));
  }

  /** The first rank at which a process sees that another has happened to a subject. */
  private int onset(int other, int process, int subject) {
    Events events = processes.get(other);
    return events.seen()[subject]
        ? events.rank()[subject] + (other > process ? 1 : 0)
        : Integer.MAX_VALUE;
  }
}
