package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Causes;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.numeric.Vectors;

/**
 * One row's hazards of any kind as steps, for what a hidden confounder changes. In each cell of
 * time the ill arrive in the middle, and half of the cell's deaths come on either side.
 */
public final class CellSteps {
  private final Clock clock;
  private final Horizons horizons;
  private final double tolerance;
  private final ByTransition<double[]> edges;

  /**
   * On the reset clock the cells run to the end of follow-up, and the tolerance sets their number.
   */
  public CellSteps(Clock clock, Horizons horizons, double end, double tolerance) {
    this.clock = clock;
    this.horizons = horizons;
    this.tolerance = tolerance;
    boolean reset = clock == Clock.RESET;
    int cells = Double.isInfinite(tolerance) ? 8 : tolerance > 0 ? 48 : 192;
    double[] later =
        reset && end > horizons.last() ? graded(horizons.last(), end, cells / 2) : new double[0];
    double[] whole =
        Arrays.stream(
                Vectors.join(
                    graded(horizons.from(), horizons.last(), cells), horizons.times(), later))
            .filter(time -> time >= horizons.from())
            .sorted()
            .distinct()
            .toArray();
    double[] halves = new double[2 * whole.length - 1];
    Arrays.setAll(halves, k -> (whole[k / 2] + whole[(k + 1) / 2]) / 2);
    edges =
        new ByTransition<>(
            whole,
            halves,
            reset ? graded(0, horizons.last() - horizons.from(), 2 * cells) : halves);
  }

  /** Shorter cells come first, where a hazard may be steep. */
  private static double[] graded(double from, double to, int cells) {
    return IntStream.rangeClosed(0, cells)
        .mapToDouble(k -> k == cells ? to : from + (to - from) * Math.pow((double) k / cells, 1.5))
        .toArray();
  }

  /** By transition, where its cells begin and end. */
  public ByTransition<double[]> edges() {
    return edges;
  }

  /** The change in an outcome's curves, from the hazards within the cells by arm and process. */
  public double[] change(
      List<double[]> jumps,
      IllnessDeathStates.Outcome outcome,
      Worlds worlds,
      Causes causes,
      HiddenConfounder confounder) {
    List<Hazard> hazards = new ArrayList<>();
    for (double[] own : jumps) {
      int process = hazards.size() % IllnessDeathStates.transitions(causes);
      hazards.add(hazard(edges.list().get((process + causes.count() - 1) / causes.count()), own));
    }
    FittedModel model =
        new FittedModel(IllnessDeathStates.model(clock, false, false, causes), hazards);
    return new HiddenChange(model, outcome.in(worlds, causes), horizons, confounder)
        .plain(tolerance);
  }

  private static Hazard hazard(double[] edges, double[] jumps) {
    double[] times = new double[jumps.length];
    Arrays.setAll(times, j -> (edges[j] + edges[j + 1]) / 2);
    return Hazard.of(new JumpTimes(times), jumps);
  }
}
