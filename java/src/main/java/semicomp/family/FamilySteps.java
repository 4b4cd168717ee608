package semicomp.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.cohort.Transition;
import semicomp.multistate.Estimands;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Hazard;
import semicomp.multistate.HiddenChange;
import semicomp.multistate.HiddenConfounder;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.StateModel;
import semicomp.numeric.Vectors;

/**
 * A row's smooth hazards in both arms as steps, for what a hidden confounder changes. In each cell
 * of time the ill arrive in the middle, and half of the cell's deaths come on either side.
 */
final class FamilySteps {
  private final Layout layout;
  private final Horizons horizons;
  private final HiddenConfounder confounder;
  private final double tolerance;

  /** By transition, where its cells begin and end. */
  private final ByTransition<double[]> edges;

  /**
   * On the reset clock the cells run to the end of follow-up, and the tolerance sets their number.
   */
  FamilySteps(
      Layout layout, Horizons horizons, double end, HiddenConfounder confounder, double tolerance) {
    this.layout = layout;
    this.horizons = horizons;
    this.confounder = confounder;
    this.tolerance = tolerance;
    boolean reset = layout.clock() == Clock.RESET;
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

  /** A function, for one thread, from a control's three predictors to the change in all worlds. */
  UnaryOperator<double[]> at(double[] point, double[] treatment) {
    PathLaw law = layout.law(1, false);
    law.moveTo(point);
    StateModel states = IllnessDeathStates.model(layout.clock(), false);
    Estimands worlds =
        IllnessDeathStates.Outcome.DEATH.under(Estimands.worlds(IllnessDeathStates::world));
    return control -> {
      List<Hazard> hazards = new ArrayList<>();
      for (int h = 0; h < 6; h++) {
        hazards.add(
            hazard(
                law,
                ByTransition.NAMES.list().get(h % 3),
                control[h % 3] + (h < 3 ? 0 : treatment[h % 3])));
      }
      return new HiddenChange(new FittedModel(states, hazards), worlds, horizons, confounder)
          .plain(tolerance);
    };
  }

  private Hazard hazard(PathLaw law, Transition transition, double predictor) {
    double[] own = edges.get(transition);
    double[] sums = law.cumulative(transition, own, predictor);
    double[] times = new double[own.length - 1];
    double[] jumps = new double[times.length];
    Arrays.setAll(times, j -> (own[j] + own[j + 1]) / 2);
    Arrays.setAll(jumps, j -> Math.max(0, sums[j + 1] - (own[j] == 0 ? 0 : sums[j])));
    return Hazard.of(new JumpTimes(times), jumps);
  }
}
