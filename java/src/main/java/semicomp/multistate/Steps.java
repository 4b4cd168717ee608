package semicomp.multistate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * The jumps of all hazards in one level of the baselines, in the order in which they act. A step
 * holds those of one stage at one time. Hazards that follow an onset are left to {@link Sojourn}.
 */
public final class Steps {
  private final FittedModel model;

  // By hazard.
  private final int[] stages;
  private final StateModel.Link[] links;

  /** By horizon, the number of steps up to it. */
  private final int[] ends;

  /** By step, its first jump; and then the number of jumps. */
  private int[] starts;

  // By jump. A merged one stands for its hazard's own from `first` to before `last`.
  private int[] hazard;
  private int[] first;
  private int[] last;
  private double[] size;
  private double[] time;
  private int count;
  private int jumps;

  private Steps(FittedModel model, int horizons, int room) {
    this.model = model;
    stages =
        IntStream.range(0, model.hazards().size()).map(h -> model.process(h).stage()).toArray();
    links = model.links();
    ends = new int[horizons];
    starts = new int[room + 1];
    hazard = new int[room];
    first = new int[room];
    last = new int[room];
    size = new double[room];
    time = new double[room];
  }

  /** Every jump after the start and up to the last horizon. */
  public static Steps of(FittedModel model, int level, Horizons horizons) {
    return of(model, level, horizons, h -> !model.process(h).followsOnset());
  }

  /** Those of them that some flows need. */
  static Steps of(Flows flows, int level, Horizons horizons) {
    return of(flows.model, level, horizons, h -> flows.notes[h] > 0);
  }

  /** Every jump of some hazards, up to a time on their own clock. */
  public static Steps until(FittedModel model, int level, IntPredicate hazards, double end) {
    return of(model, level, new Horizons(new double[] {end}, false), hazards);
  }

  private static Steps of(FittedModel model, int level, Horizons horizons, IntPredicate taken) {
    int[] order =
        IntStream.range(0, model.hazards().size())
            .filter(taken)
            .boxed()
            .sorted(Comparator.comparingInt(h -> model.process(h).stage()))
            .mapToInt(h -> h)
            .toArray();
    double[][] times = new double[order.length][];
    int[] next = new int[order.length];
    double[] due = Vectors.filled(Math.max(1, order.length), Double.POSITIVE_INFINITY);
    double[][] sizes = new double[order.length][];
    int[] offsets = new int[order.length];
    int room = 0;
    for (int k = 0; k < order.length; k++) {
      Hazard own = model.hazards().get(order[k]);
      times[k] = own.timesIn(level);
      sizes[k] = own.fitted().moved();
      offsets[k] = own.start(level);
      next[k] = horizons.from() > 0 ? Ties.countThrough(times[k], horizons.from()) : 0;
      due[k] = next[k] < times[k].length ? times[k][next[k]] : Double.POSITIVE_INFINITY;
      for (int j = Ties.countThrough(times[k], horizons.last()) - 1; j >= next[k]; j--) {
        room += sizes[k][offsets[k] + j] == 0 ? 0 : 1;
      }
    }
    Steps steps = new Steps(model, horizons.size(), room);
    for (int t = 0; t < horizons.size(); t++) {
      double end = Ties.justAfter(horizons.times()[t]);
      for (int k = earliest(due); due[k] <= end; k = earliest(due)) {
        int j = offsets[k] + next[k]++;
        int previous = steps.jumps - 1;
        boolean joins =
            previous >= 0
                && steps.time[previous] == due[k]
                && steps.stages[steps.hazard[previous]] == steps.stages[order[k]];
        steps.add(joins, order[k], j, j + 1, sizes[k][j], due[k]);
        due[k] = next[k] < times[k].length ? times[k][next[k]] : Double.POSITIVE_INFINITY;
      }
      steps.ends[t] = steps.count;
    }
    return steps;
  }

  private static int earliest(double[] times) {
    int earliest = 0;
    for (int k = 1; k < times.length; k++) {
      earliest = times[k] < times[earliest] ? k : earliest;
    }
    return earliest;
  }

  /** Adds a jump to the last step or to a new one, unless it is zero. */
  private boolean add(boolean joins, int own, int from, int to, double gain, double at) {
    if (gain == 0) {
      return false;
    }
    if (jumps == hazard.length) {
      starts = Arrays.copyOf(starts, 2 * jumps + 1);
      hazard = Arrays.copyOf(hazard, 2 * jumps);
      first = Arrays.copyOf(first, 2 * jumps);
      last = Arrays.copyOf(last, 2 * jumps);
      size = Arrays.copyOf(size, 2 * jumps);
      time = Arrays.copyOf(time, 2 * jumps);
    }
    hazard[jumps] = own;
    first[jumps] = from;
    last[jumps] = to;
    size[jumps] = gain;
    time[jumps++] = at;
    count += joins ? 0 : 1;
    starts[count] = jumps;
    return true;
  }

  /** The number of steps. */
  public int count() {
    return count;
  }

  /** The number of steps up to a horizon. */
  public int end(int horizon) {
    return ends[horizon];
  }

  /** A step's first jump; the next step's ends it. */
  public int start(int step) {
    return starts[step];
  }

  /** The number of a jump's hazard. */
  public int hazard(int jump) {
    return hazard[jump];
  }

  /** The first of its hazard's own jumps that it stands for. */
  public int first(int jump) {
    return first[jump];
  }

  /** The one after the last of them. */
  public int last(int jump) {
    return last[jump];
  }

  /** Their sum. */
  public double size(int jump) {
    return size[jump];
  }

  /** Their mean time, weighted by their sizes. */
  public double time(int jump) {
    return time[jump];
  }

  int stage(int step) {
    return stages[hazard[starts[step]]];
  }

  /**
   * An approximation in about so many runs, none of which crosses a horizon. Jumps grow as those at
   * risk become few, so equal sums of square roots put the shorter runs where more are at risk.
   *
   * @param growth no run holds more of a hazard's jumps than 1 plus this share of those before it
   */
  public Steps merged(int runs, double growth) {
    double[] lengths = new double[count];
    double whole = 0;
    for (int s = 0; s < count; s++) {
      lengths[s] = length(s);
      whole += Double.isFinite(lengths[s]) ? lengths[s] : 0;
    }
    double longest = whole / runs;
    Steps merged = new Steps(model, ends.length, Math.min(jumps, 64));
    int[] seen = new int[stages.length];
    for (int t = 0, s = 0; t < ends.length; t++) {
      while (s < ends[t]) {
        int from = s;
        double[] most = Arrays.stream(seen).mapToDouble(n -> n + 1 + growth * (n + 1e-9)).toArray();
        for (double length = 0; s < ends[t]; s++) {
          length += lengths[s];
          if (s > from
              && (length > longest || seen[hazard[starts[s]]] + 1 > most[hazard[starts[s]]])) {
            break;
          }
          seen[hazard[starts[s]]]++;
        }
        merged.addRun(this, from, s);
      }
      merged.ends[t] = merged.count;
    }
    return merged;
  }

  /** Infinite for a step that must stand alone. */
  private double length(int step) {
    double sum = 0;
    for (int e = starts[step]; e < starts[step + 1]; e++) {
      sum += size[e];
    }
    return links[hazard[starts[step]]] == StateModel.Link.HAZARD
        ? Math.sqrt(sum)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Adds the stages of a run's first half in order and those of its second in reverse. This is
   * Strang's splitting, which is right to second order in the run's length.
   */
  private void addRun(Steps source, int from, int to) {
    if (source.starts[to] - source.starts[from] <= 2 * stages.length) {
      for (int s = from; s < to; s++) {
        for (int e = source.starts[s]; e < source.starts[s + 1]; e++) {
          add(
              e > source.starts[s],
              source.hazard[e],
              source.first[e],
              source.last[e],
              source.size[e],
              source.time[e]);
        }
      }
      return;
    }
    int middle = (from + to) >>> 1;
    Totals early = source.totals(from, middle);
    Totals late = source.totals(middle, to);
    int top = Math.max(early.top, late.top);
    for (int stage = 0; stage < top; stage++) {
      addStage(stage, early);
    }
    addStage(top, early, late);
    for (int stage = top - 1; stage >= 0; stage--) {
      addStage(stage, late);
    }
  }

  /**
   * By hazard, its jumps in some steps: their range, their sum, and that of their times by size.
   *
   * @param top the last stage among them
   */
  private record Totals(int[] first, int[] last, double[] sums, double[] moments, int top) {}

  private Totals totals(int from, int to) {
    int[] lowest = new int[stages.length];
    int[] highest = new int[stages.length];
    double[] sums = new double[stages.length];
    double[] moments = new double[stages.length];
    Arrays.fill(lowest, Integer.MAX_VALUE);
    int top = 0;
    for (int e = starts[from]; e < starts[to]; e++) {
      int h = hazard[e];
      lowest[h] = Math.min(lowest[h], first[e]);
      highest[h] = last[e];
      sums[h] += size[e];
      moments[h] += size[e] * time[e];
      top = Math.max(top, stages[h]);
    }
    return new Totals(lowest, highest, sums, moments, top);
  }

  /** Adds one step for all of a stage's jumps in some parts of a run. */
  private void addStage(int stage, Totals... parts) {
    boolean joins = false;
    for (int h = 0; h < stages.length; h++) {
      int lowest = Integer.MAX_VALUE;
      int highest = 0;
      double sum = 0;
      double moment = 0;
      for (int k = 0; stages[h] == stage && k < parts.length; k++) {
        lowest = Math.min(lowest, parts[k].first[h]);
        highest = Math.max(highest, parts[k].last[h]);
        sum += parts[k].sums[h];
        moment += parts[k].moments[h];
      }
      joins |= add(joins, h, lowest, highest, sum, moment / sum);
    }
  }
}
