package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import semicomp.cohort.Events;
import semicomp.cohort.Ties;
import semicomp.numeric.Vectors;

/**
 * The subjects' influence on some {@link Stretches}' coordinates, by the few marks that change its
 * course: an event, and entering or leaving a risk set (docs/methods.md, section 4). It is their
 * own part plus, for each risk set, their weight in it times the influence of always being there.
 */
final class Marks {
  /**
   * The marks of one kind that fall within the horizons, in the order of their stretches.
   *
   * @param starts by stretch, its first mark; and then their number
   * @param moved the coordinates whose own part they move
   * @param sizes by each of those and by jump, what a mark adds per unit of its factor
   * @param set the risk set whose weight they move by that factor, or -1
   */
  record Kind(
      int hazard,
      int[] clusters,
      int[] jumps,
      double[] factors,
      int[] starts,
      int[] moved,
      double[][] sizes,
      int set) {}

  final int clusterCount;
  final List<Kind> kinds = new ArrayList<>();

  /** By horizon, coordinate and risk set: the influence of a unit weight that is always there. */
  final double[][][] always;

  private final Stretches stretches;
  private final Horizons horizons;
  private final int[] clusterOf;

  /** One hazard's dependence on a risk set. */
  private record Use(int hazard, Counts.AtRisk atRisk) {}

  Marks(
      FittedModel model,
      List<Counts> counts,
      Stretches stretches,
      Horizons horizons,
      int[] clusterOf) {
    this.clusterOf = clusterOf;
    clusterCount = Arrays.stream(clusterOf).max().orElse(-1) + 1;
    this.stretches = stretches;
    this.horizons = horizons;
    int[][] stretchOf = new int[counts.size()][];
    Map<Counts.Exposure, List<Use>> sets = new LinkedHashMap<>();
    for (int h = 0; h < counts.size(); h++) {
      int hazard = h;
      int[] moved = coordinates(c -> slopes(c).has(hazard));
      if (moved.length == 0) {
        continue;
      }
      stretchOf[h] = stretchOf(model.hazards().get(h).timesIn(0));
      double[][] sizes =
          Arrays.stream(moved).mapToObj(c -> slopes(c).byLogJump(hazard)).toArray(double[][]::new);
      for (Counts.Events own : counts.get(h).events()) {
        add(h, own.subjects(), own.jumps(), own.influence(), 1, stretchOf[h], moved, sizes, -1);
      }
      for (Counts.AtRisk own : counts.get(h).atRisk()) {
        sets.computeIfAbsent(own.exposure(), key -> new ArrayList<>()).add(new Use(h, own));
      }
    }
    always = new double[horizons.size()][stretches.coordinates.size()][sets.size()];
    int set = 0;
    for (List<Use> uses : sets.values()) {
      addRiskSet(set++, uses, stretchOf[uses.get(0).hazard]);
    }
    kinds.sort(Comparator.comparingInt(Kind::hazard));
  }

  private Slopes slopes(int coordinate) {
    return stretches.coordinates.get(coordinate).slopes();
  }

  private int regime(int coordinate) {
    return stretches.coordinates.get(coordinate).regime();
  }

  private int[] coordinates(IntPredicate wanted) {
    return IntStream.range(0, stretches.coordinates.size()).filter(wanted).toArray();
  }

  /** The first horizon that takes in each jump; past the last, their number. */
  private int[] stretchOf(double[] times) {
    int[] stretchOf = new int[times.length + 1];
    int j = 0;
    for (int t = 0; t < horizons.size(); t++) {
      int end = Ties.countThrough(times, horizons.times()[t]);
      Arrays.fill(stretchOf, j, end, t);
      j = end;
    }
    Arrays.fill(stretchOf, j, stretchOf.length, horizons.size());
    return stretchOf;
  }

  /** Who enters at a jump gains the rest of its stretch, and lacks the earlier influence. */
  private void addRiskSet(int set, List<Use> uses, int[] stretchOf) {
    int[] sloped = coordinates(c -> uses.stream().anyMatch(use -> slopes(c).has(use.hazard)));
    // What is carried reaches the other coordinates of their regimes too.
    int[] moved = coordinates(c -> Arrays.stream(sloped).anyMatch(own -> regime(own) == regime(c)));
    double[][] sizes = new double[moved.length][stretchOf.length];
    for (int k = 0; k < moved.length; k++) {
      for (Use use : uses) {
        double[] byLogJump =
            slopes(moved[k]).has(use.hazard)
                ? slopes(moved[k]).byLogJump(use.hazard)
                : new double[0];
        for (int j = 0; j < byLogJump.length; j++) {
          sizes[k][j] += byLogJump[j] * use.atRisk.derivatives()[j];
        }
      }
    }
    double[][] influence = new double[stretches.coordinates.size()][1];
    for (int t = 0, j = 0; t < horizons.size(); t++) {
      influence = stretches.carry(t, influence);
      for (; stretchOf[j] == t; j++) {
        for (int k = 0; k < moved.length; k++) {
          double gain = sizes[k][j];
          sizes[k][j] = -influence[moved[k]][0];
          influence[moved[k]][0] += gain;
        }
      }
      for (int c = 0; c < influence.length; c++) {
        always[t][c][set] = influence[c][0];
      }
    }
    Counts.Exposure own = uses.get(0).atRisk.exposure();
    add(
        uses.get(0).hazard,
        own.subjects(),
        own.spans().from(),
        own.risks(),
        1,
        stretchOf,
        moved,
        sizes,
        set);
    add(
        uses.get(0).hazard,
        own.subjects(),
        own.spans().to(),
        own.risks(),
        -1,
        stretchOf,
        moved,
        sizes,
        set);
  }

  private void add(
      int hazard,
      int[] subjects,
      int[] jumps,
      double[] factors,
      double sign,
      int[] stretchOf,
      int[] moved,
      double[][] sizes,
      int set) {
    Events when = new Events(Vectors.select(stretchOf, jumps), new boolean[0]);
    int[] starts = when.countsBelow(horizons.size() + 1);
    int[] order = Arrays.copyOf(when.subjectsByRank(starts), starts[horizons.size()]);
    double[] signed = Vectors.select(factors, order);
    Vectors.scale(signed, sign);
    kinds.add(
        new Kind(
            hazard,
            Vectors.select(clusterOf, Vectors.select(subjects, order)),
            Vectors.select(jumps, order),
            signed,
            starts,
            moved,
            sizes,
            set));
  }
}
