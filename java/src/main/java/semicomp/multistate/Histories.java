package semicomp.multistate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.IllnessGaps;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Levels;
import semicomp.cohort.Spells;
import semicomp.cohort.TimedSpells;

/**
 * Each subject's way through the states of a model, from which the spells at risk of any process
 * follow (docs/methods.md, section 1).
 */
public final class Histories {
  private final StateModel model;
  private final Cohort cohort;

  /** By subject, their first stay; and then the number of stays. */
  private final int[] starts;

  // By stay: its state, and the rank and the process that ended it, which is -1 for the last.
  private final int[] states;
  private final int[] ranks;
  private final int[] endings;

  /** What is known of one subject, in any order. */
  public static final class Path {
    private final List<Event> events = new ArrayList<>();
    private int first;

    private record Event(int rank, int[] processes) {}

    /** Sets the first state, which is otherwise 0. */
    public void begin(int state) {
      first = state;
    }

    /** At a rank, each of the processes in turn moves the subject if it leaves their state. */
    public void add(int rank, int... processes) {
      events.add(new Event(rank, processes));
    }
  }

  /** Asks for each subject's path. Their follow-up is the cohort's. */
  public Histories(StateModel model, Cohort cohort, ObjIntConsumer<Path> known) {
    this.model = model;
    this.cohort = cohort;
    starts = new int[cohort.size() + 1];
    IntStream.Builder state = IntStream.builder();
    IntStream.Builder rank = IntStream.builder();
    IntStream.Builder ending = IntStream.builder();
    Comparator<Path.Event> order =
        Comparator.comparingInt(Path.Event::rank)
            .thenComparingInt(event -> stage(event.processes()[0]));
    Path path = new Path();
    for (int i = 0, count = 0; i < cohort.size(); i++) {
      path.events.clear();
      known.accept(path, i);
      path.events.sort(order);
      int now = path.first;
      for (Path.Event event : path.events) {
        for (int p : event.processes()) {
          int way = model.processes().get(p).leaving(now);
          if (way >= 0) {
            state.add(now);
            rank.add(event.rank());
            ending.add(p);
            now = model.processes().get(p).transitions().get(way).to();
            count++;
          }
        }
      }
      state.add(now);
      rank.add(cohort.death().rank()[i]);
      ending.add(-1);
      starts[i + 1] = ++count;
    }
    states = state.build().toArray();
    ranks = rank.build().toArray();
    endings = ending.build().toArray();
  }

  public StateModel model() {
    return model;
  }

  public Cohort cohort() {
    return cohort;
  }

  /** The end of follow-up comes after every stage. */
  private int stage(int process) {
    return process < 0 ? Integer.MAX_VALUE : model.processes().get(process).stage();
  }

  /** The spells of one arm's subjects at risk of a process. */
  public ProcessSpells spells(int number, int arm, Levels levels) {
    StateModel.CountingProcess process = model.processes().get(number);
    int[] ways = IntStream.range(0, model.states()).map(process::leaving).toArray();
    int[] members = IntStream.range(0, cohort.size()).filter(i -> cohort.arm()[i] == arm).toArray();
    Optional<IllnessGaps> gaps =
        process.clock() == Clock.RESET ? Optional.of(IllnessGaps.of(cohort)) : Optional.empty();
    int room = 0;
    for (int i : members) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        room += ways[states[k]] < 0 ? 0 : 1;
      }
    }
    Spells.Builder spells = new Spells.Builder(room);
    int[] transitions = new int[room];
    double[] onsets = new double[process.timed() ? room : 0];
    for (int m = 0, count = 0; m < members.length; m++) {
      int i = members[m];
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        if (ways[states[k]] < 0) {
          continue;
        }
        int entered =
            k == starts[i] ? 0 : ranks[k - 1] + (stage(endings[k - 1]) < process.stage() ? 0 : 1);
        int first = Math.max(cohort.first()[i], entered);
        int last = ranks[k] - (stage(endings[k]) < process.stage() ? 1 : 0);
        if (first <= last) {
          spells.add(
              m,
              gaps.isPresent() ? gaps.get().first()[i] : first,
              gaps.isPresent() ? gaps.get().events().rank()[i] : last,
              endings[k] == number);
          if (process.timed()) {
            onsets[count] = cohort.times()[ranks[k - 1]];
          }
          transitions[count++] = ways[states[k]];
        }
      }
    }
    TimedSpells timed =
        new TimedSpells(
            spells.build(), gaps.map(IllnessGaps::times).orElse(cohort.times()), process.clock());
    return new ProcessSpells(
        process,
        timed.spells(),
        members,
        new JumpTimes(timed, levels.select(members)),
        transitions,
        onsets);
  }

  /** Those of every process in so many arms, by arm and then process. */
  public List<ProcessSpells> spells(int arms, Levels levels) {
    int count = model.processes().size();
    return IntStream.range(0, arms * count)
        .mapToObj(h -> spells(h % count, h / count, levels))
        .toList();
  }
}
