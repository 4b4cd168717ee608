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
   * What a mark does to a record, per unit of its factor.
   *
   * @param moved the coordinates whose own part it moves
   * @param sizes by each of those, and by the mark's jump of the hazard
   * @param set the risk set whose weight it moves, or -1
   */
  record Effect(int hazard, int[] moved, double[][] sizes, int set) {}

  /**
   * The marks with one effect that fall within the horizons, in the order of their stretches.
   *
   * @param starts by stretch, its first mark; and then their number
   */
  record Kind(Effect effect, int[] clusters, int[] jumps, double[] factors, int[] starts) {}

  final int clusterCount;
  final List<Kind> kinds = new ArrayList<>();

  /** By horizon, coordinate and risk set: the influence of a unit weight that is always there. */
  final double[][][] always;

  /** By risk set and cluster, the weight that is there from the start without a mark. */
  final double[][] first;

  private final Stretches stretches;
  private final Horizons horizons;
  private final int[] clusterOf;

  /** By hazard and jump, the first horizon that takes it in; past the last, their number. */
  private final int[][] stretchOf;

  /** One hazard's dependence on a risk set. */
  private record Use(int hazard, Counts.AtRisk atRisk) {}

  Marks(
      FittedModel model,
      List<Counts> counts,
      Stretches stretches,
      Horizons horizons,
      Influence.Covariances wanted) {
    clusterOf = wanted.clusterOf();
    clusterCount = wanted.clusters();
    this.stretches = stretches;
    this.horizons = horizons;
    stretchOf = new int[counts.size()][];
    Map<Counts.Exposure, List<Use>> sets = new LinkedHashMap<>();
    for (int h = 0; h < counts.size(); h++) {
      int hazard = h;
      int[] moved = coordinates(c -> slopes(c).has(hazard));
      if (moved.length == 0) {
        continue;
      }
      stretchOf[h] = stretchesOf(model.hazards().get(h).timesIn(0));
      double[][] sizes =
          Arrays.stream(moved).mapToObj(c -> slopes(c).byLogJump(hazard)).toArray(double[][]::new);
      for (Counts.Events own : counts.get(h).events()) {
        add(new Effect(h, moved, sizes, -1), own.subjects(), own.jumps(), own.influence(), 1);
      }
      for (Counts.AtRisk own : counts.get(h).atRisk()) {
        sets.computeIfAbsent(own.exposure(), key -> new ArrayList<>()).add(new Use(h, own));
      }
    }
    always = new double[horizons.size()][stretches.coordinates.size()][sets.size()];
    first = new double[sets.size()][];
    int set = 0;
    for (List<Use> uses : sets.values()) {
      addRiskSet(set++, uses);
    }
    kinds.sort(Comparator.comparingInt(kind -> kind.effect.hazard));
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

  private int[] stretchesOf(double[] times) {
    int[] own = new int[times.length + 1];
    int j = 0;
    for (int t = 0; t < horizons.size(); t++) {
      int end = Ties.countThrough(times, horizons.times()[t]);
      Arrays.fill(own, j, end, t);
      j = end;
    }
    Arrays.fill(own, j, own.length, horizons.size());
    return own;
  }

  /** Who enters at a jump gains the rest of its stretch, and lacks the earlier influence. */
  private void addRiskSet(int set, List<Use> uses) {
    int hazard = uses.get(0).hazard;
    int[] sloped = coordinates(c -> uses.stream().anyMatch(use -> slopes(c).has(use.hazard)));
    // What is carried reaches the other coordinates of their regimes too.
    int[] moved = coordinates(c -> Arrays.stream(sloped).anyMatch(own -> regime(own) == regime(c)));
    double[][] sizes = new double[moved.length][stretchOf[hazard].length];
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
      for (; stretchOf[hazard][j] == t; j++) {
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
    Effect effect = new Effect(hazard, moved, sizes, set);
    first[set] = new double[clusterCount];
    if (own.spans().delayed()) {
      add(effect, own.subjects(), own.spans().from(), own.risks(), 1);
    } else {
      Vectors.addAt(first[set], Vectors.select(clusterOf, own.subjects()), own.risks());
    }
    add(effect, own.subjects(), own.spans().to(), own.risks(), -1);
  }

  private void add(Effect effect, int[] subjects, int[] jumps, double[] factors, double sign) {
    Events when = new Events(Vectors.select(stretchOf[effect.hazard], jumps), new boolean[0]);
    int[] starts = when.countsBelow(horizons.size() + 1);
    int[] order = when.subjectsByRank(starts);
    int count = starts[horizons.size()];
    Kind kind = new Kind(effect, new int[count], new int[count], new double[count], starts);
    for (int k = 0; k < count; k++) {
      kind.clusters[k] = clusterOf[subjects[order[k]]];
      kind.jumps[k] = jumps[order[k]];
      kind.factors[k] = sign * factors[order[k]];
    }
    kinds.add(kind);
  }
}
