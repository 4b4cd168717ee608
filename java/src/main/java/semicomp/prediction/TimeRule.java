package semicomp.prediction;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.Ties;
import semicomp.multistate.Horizons;
import semicomp.numeric.Vectors;

/** The times at which risks are predicted, and how curves follow: areas by the midpoint rule. */
public final class TimeRule {
  private static final int THINNING = 16;

  final Horizons horizons;
  final Forecast.Grid grid;
  final double[] nodes;
  private final double[] edges;

  private TimeRule(Horizons horizons, Forecast.Grid grid, double[] nodes, double[] edges) {
    this.horizons = horizons;
    this.grid = grid;
    this.nodes = nodes;
    this.edges = edges;
  }

  /**
   * With about so many cells for an area.
   *
   * @param events where step curves may jump, which are the cells' edges if they are as few; empty
   *     for smooth curves, whose nodes are ends of the grid
   */
  public TimeRule(Horizons horizons, Forecast.Grid grid, double[] events, int cells) {
    this.horizons = horizons;
    this.grid = grid;
    double from = horizons.from();
    double[] jumps = Arrays.stream(events).filter(t -> t > from && t < horizons.last()).toArray();
    DoubleStream inner =
        events.length > 0 && jumps.length <= cells
            ? Arrays.stream(jumps)
            : IntStream.range(1, cells)
                .mapToDouble(k -> from + (horizons.last() - from) * k / cells);
    edges =
        DoubleStream.concat(
                inner, Arrays.stream(Vectors.join(new double[] {from}, horizons.times())))
            .sorted()
            .distinct()
            .toArray();
    nodes =
        !horizons.area() || edges.length == 1
            ? horizons.times()
            : IntStream.range(1, edges.length)
                .mapToDouble(k -> (edges[k - 1] + edges[k]) / 2)
                .map(time -> events.length > 0 ? time : nearest(grid.ends(), time))
                .toArray();
  }

  private static double nearest(double[] ends, double time) {
    int after = Math.min(ends.length - 1, Ties.countBefore(ends, time));
    return after > 0 && time - ends[after - 1] < ends[after] - time ? ends[after - 1] : ends[after];
  }

  /** The same on a coarser grid of smooth hazards, for where only changes matter. */
  public TimeRule thinned() {
    double[] ends =
        IntStream.range(0, grid.ends().length)
            .filter(j -> j % THINNING == 0 || Arrays.binarySearch(nodes, grid.ends()[j]) >= 0)
            .mapToDouble(j -> grid.ends()[j])
            .toArray();
    double[] middles = new double[ends.length];
    Arrays.setAll(middles, j -> (ends[j] + (j == 0 ? horizons.from() : ends[j - 1])) / 2);
    return new TimeRule(horizons, new Forecast.Grid(ends, middles), nodes, edges);
  }

  /** A curve at the horizons, from the risks at the nodes. */
  double[] curve(double[] risks) {
    if (!horizons.area()) {
      return risks;
    }
    double[] areas = new double[horizons.size()];
    double sum = 0;
    for (int t = 0, k = 1; t < areas.length; t++) {
      for (; k < edges.length && edges[k] <= horizons.times()[t]; k++) {
        sum += (edges[k] - edges[k - 1]) * risks[k - 1];
      }
      areas[t] = sum;
    }
    return areas;
  }
}
