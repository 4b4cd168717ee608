package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import semicomp.numeric.Vectors;

/**
 * How some regimes' masses at each horizon depend on those at the one before, and on the jumps in
 * the stretch between the two (docs/methods.md, section 4). A coordinate is the mass of one cell
 * but the first, which holds the rest; or the area under the curve.
 */
final class Stretches {
  /**
   * @param first the first coordinate of its regime
   * @param carried by horizon, its slopes in that regime's coordinates at the horizon before
   * @param part the curve's slope in it
   * @param slopes in each log jump, of the coordinate at the end of that jump's stretch
   */
  record Coordinate(int regime, int first, double[][] carried, double part, Slopes slopes) {}

  final List<Coordinate> coordinates = new ArrayList<>();

  /** One regime after another, each at all horizons. */
  final double[] curves;

  /** For one row in a model with one level, and with nothing that follows an onset. */
  Stretches(FittedModel model, Estimands estimand, int start, Rows row, Horizons horizons) {
    curves = new double[estimand.regimes().size() * horizons.size()];
    for (int r = 0; r < estimand.regimes().size(); r++) {
      Estimands alone = new Estimands(List.of(estimand.regimes().get(r)), estimand.outcome());
      Flows flows = new Flows(model, alone, List.of(), start);
      Steps steps = Steps.of(flows, 0, horizons);
      int at = r * horizons.size();
      ObjIntConsumer<ForwardPass> curve = (pass, t) -> curves[at + t] = pass.values(0, t)[0];
      add(r, flows, new BackwardPass(flows, steps, row, horizons, List.of(), curve), horizons);
    }
  }

  private void add(int regime, Flows flows, BackwardPass pass, Horizons horizons) {
    int start = flows.cells[0][flows.start];
    int[] cells =
        Arrays.stream(flows.cells)
            .flatMapToInt(Arrays::stream)
            .filter(cell -> cell >= 0 && cell != start)
            .distinct()
            .toArray();
    int first = coordinates.size();
    int count = cells.length + (horizons.area() ? 1 : 0);
    for (int c = 0; c < count; c++) {
      boolean area = c == cells.length;
      double[] counted = area ? flows.outcome : new double[flows.outcome.length];
      double part = 1;
      if (!area) {
        counted[cells[c]] = 1;
        part = horizons.area() ? 0 : flows.outcome[cells[c]] - flows.outcome[start];
      }
      Slopes slopes = new Slopes(flows.model);
      double[][] values = pass.inStretches(counted, area, slopes);
      double[][] carried = new double[horizons.size()][count];
      for (int t = 0; t < carried.length; t++) {
        for (int k = 0; k < count; k++) {
          carried[t][k] = k < cells.length ? values[t][cells[k]] - values[t][start] : area ? 1 : 0;
        }
      }
      coordinates.add(new Coordinate(regime, first, carried, part, slopes));
    }
  }

  /**
   * Carries some changes in the coordinates from the horizon before to this one.
   *
   * @param changes by coordinate, and then by change; further rows stay as they are
   */
  double[][] carry(int horizon, double[][] changes) {
    double[][] carried = changes.clone();
    for (int c = 0; c < coordinates.size(); c++) {
      Coordinate own = coordinates.get(c);
      carried[c] = new double[changes[c].length];
      for (int k = 0; k < own.carried[horizon].length; k++) {
        Vectors.addScaled(carried[c], own.carried[horizon][k], changes[own.first + k]);
      }
    }
    return carried;
  }
}
