package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
import semicomp.numeric.Vectors;

/**
 * Each subject's way through the states of a model, from which the spells at risk of any process
 * follow (docs/methods.md, section 1).
 */
public final class Histories {
  private final StateModel model;
  private final Cohort cohort;

  /** By subject, their first stay; and then the number of stays. */
  private final int[] starts;

  /** By stay: its state, and the rank and the process that ended it, which is -1 for the last. */
  private int[] stays;

  /** By arm and state, the number of stays. */
  private final int[][] visited;

  /** By process, and first for the end of follow-up, which comes after every stage. */
  private final int[] stages;

  private final Map<Integer, int[]> arms = new HashMap<>();
  private Optional<IllnessGaps> gaps = Optional.empty();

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
    stages =
        IntStream.concat(
                IntStream.of(Integer.MAX_VALUE),
                model.processes().stream().mapToInt(StateModel.CountingProcess::stage))
            .toArray();
    stays = new int[3 * 2 * cohort.size()];
    visited = new int[Math.max(2, Levels.numbered(cohort.arm()).count())][model.states()];
    int[][] next = new int[model.processes().size()][model.states()];
    for (int p = 0; p < next.length; p++) {
      Arrays.fill(next[p], -1);
      for (StateModel.Transition transition : model.processes().get(p).transitions()) {
        next[p][transition.from()] = transition.to();
      }
    }
    Comparator<Path.Event> order =
        (a, b) ->
            a.rank != b.rank ? a.rank - b.rank : stage(a.processes[0]) - stage(b.processes[0]);
    Path path = new Path();
    for (int i = 0, count = 0; i < cohort.size(); i++) {
      path.events.clear();
      known.accept(path, i);
      path.events.sort(order);
      int now = path.first;
      for (Path.Event event : path.events) {
        for (int p : event.processes()) {
          if (next[p][now] >= 0) {
            addStay(count++, i, now, event.rank(), p);
            now = next[p][now];
          }
        }
      }
      addStay(count++, i, now, cohort.death().rank()[i], -1);
      starts[i + 1] = count;
    }
  }

  private void addStay(int number, int subject, int state, int rank, int ending) {
    stays = 3 * number < stays.length ? stays : Arrays.copyOf(stays, 3 * (number + number / 2 + 1));
    stays[3 * number] = state;
    stays[3 * number + 1] = rank;
    stays[3 * number + 2] = ending;
    visited[cohort.arm()[subject]][state]++;
  }

  private int state(int stay) {
    return stays[3 * stay];
  }

  private int rank(int stay) {
    return stays[3 * stay + 1];
  }

  private int ending(int stay) {
    return stays[3 * stay + 2];
  }

  public StateModel model() {
    return model;
  }

  private int stage(int process) {
    return stages[process + 1];
  }

  /** The spells of one arm's subjects at risk of a process. */
  public ProcessSpells spells(int number, int arm, Levels levels) {
    StateModel.CountingProcess process = model.processes().get(number);
    int[] ways = IntStream.range(0, model.states()).map(process::leaving).toArray();
    int[] members = arms.computeIfAbsent(arm, z -> Vectors.positions(cohort.arm(), z));
    boolean reset = process.clock() == Clock.RESET;
    if (reset && gaps.isEmpty()) {
      gaps = Optional.of(IllnessGaps.of(cohort));
    }
    int room = process.transitions().stream().mapToInt(own -> visited[arm][own.from()]).sum();
    Spells.Builder spells = new Spells.Builder(room);
    int[] transitions = new int[room];
    boolean rivalled = process.firstRival() < process.stage();
    BitSet preceded = new BitSet();
    double[] onsets = new double[process.timed() ? room : 0];
    for (int m = 0, count = 0; m < members.length; m++) {
      int i = members[m];
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        if (ways[state(k)] < 0) {
          continue;
        }
        int entered =
            k == starts[i] ? 0 : rank(k - 1) + (stage(ending(k - 1)) < process.stage() ? 0 : 1);
        int first = Math.max(cohort.first()[i], entered);
        int last = rank(k) - (stage(ending(k)) < process.firstRival() ? 1 : 0);
        if (first <= last) {
          spells.add(
              m,
              reset ? gaps.get().first()[i] : first,
              reset ? gaps.get().events().rank()[i] : last,
              ending(k) == number);
          if (process.timed()) {
            onsets[count] = cohort.times()[rank(k - 1)];
          }
          if (rivalled && last == rank(k) && stage(ending(k)) < process.stage()) {
            preceded.set(count);
          }
          transitions[count++] = ways[state(k)];
        }
      }
    }
    TimedSpells timed =
        new TimedSpells(
            spells.build(), reset ? gaps.get().times() : cohort.times(), process.clock());
    return new ProcessSpells(
        process,
        timed.spells(),
        preceded,
        members,
        new JumpTimes(timed, levels.select(members)),
        transitions,
        onsets);
  }

  /** Those of every process in so many arms, by arm and then process. */
  public List<ProcessSpells> spells(int armCount, Levels levels) {
    int count = model.processes().size();
    return IntStream.range(0, armCount * count)
        .mapToObj(h -> spells(h % count, h / count, levels))
        .toList();
  }
}
