package semicomp.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Transition;
import semicomp.multistate.Horizons;
import semicomp.multistate.Regime;
import semicomp.multistate.Worlds;
import semicomp.numeric.Cancellation;
import semicomp.numeric.GaussRule;
import semicomp.numeric.Vectors;
import semicomp.prediction.NewRows;

/**
 * The counterfactual risks at given linear predictors, when the first column of every transition is
 * the treatment. It is shared by all threads.
 */
final class WorldRisks {
  private static final int AREA_NODES = 4;
  private static final int HALVINGS = 7;

  private final Layout layout;
  private final OnsetTerms terms;
  private final Horizons horizons;
  private final Worlds worlds;
  private final Paths paths;

  /**
   * For each time at which the risk is found, its weight and the first horizon that it counts for.
   */
  private final List<Node> nodes = new ArrayList<>();

  private record Node(double time, double weight, int horizon) {}

  /** With this multiple of the usual nodes for the time of illness. */
  WorldRisks(Layout layout, OnsetTerms terms, Horizons horizons, Worlds worlds, int resolution) {
    this.worlds = worlds;
    this.layout = layout;
    this.terms = terms.scaled(layout.axes().deathAfter().scaling());
    this.horizons = horizons;
    double[] cuts = cuts();
    for (int t = 0; t < horizons.size(); t++) {
      double time = horizons.times()[t];
      if (horizons.area()) {
        addArea(t == 0 ? horizons.from() : horizons.times()[t - 1], time, cuts, t);
      } else {
        nodes.add(new Node(time, 1, t));
      }
    }
    PathMaker maker = new PathMaker(layout, resolution);
    for (Node node : nodes) {
      maker
          .subject(horizons.from())
          .healthy(node.time, false)
          .illBetween(horizons.from(), node.time, node.time, false);
    }
    paths = maker.build(this.terms);
  }

  /** Ever closer to the start, where a risk may rise without bound, and wherever it has a kink. */
  private double[] cuts() {
    double span = horizons.times()[horizons.size() - 1] - horizons.from();
    double[] kinks =
        layout.family() == Family.PIECEWISE ? layout.axes().death().knots() : new double[0];
    return DoubleStream.concat(
            DoubleStream.concat(
                Arrays.stream(kinks), DoubleStream.of(horizons.from() + 0.75 * span)),
            IntStream.rangeClosed(1, HALVINGS)
                .mapToDouble(k -> horizons.from() + Math.scalb(span, -k)))
        .sorted()
        .toArray();
  }

  private void addArea(double from, double to, double[] cuts, int horizon) {
    GaussRule rule = GaussRule.legendre(AREA_NODES);
    double left = from;
    for (int k = 0; k <= cuts.length; k++) {
      double right = k < cuts.length ? Math.min(cuts[k], to) : to;
      for (int m = 0; m < rule.size() && right > left; m++) {
        nodes.add(
            new Node(
                left + (right - left) * rule.nodes()[m],
                (right - left) * rule.weights()[m],
                horizon));
      }
      left = Math.max(left, right);
    }
  }

  /** The number of values. */
  int size() {
    return worlds.size() * horizons.size();
  }

  /** By transition, each row's predictor as a control, from the user's columns. */
  double[][] asControls(double[] point, ByTransition<double[][]> columns, int rows) {
    ByTransition<double[]> predictors =
        ByTransition.of(
            t -> {
              double[] slopes = layout.axes().get(t).scaling().toUser(layout.slopes(point, t));
              double[] centre = layout.axes().get(t).scaling().centre();
              for (int a : t == Transition.DEATH_AFTER ? terms.columns() : new int[0]) {
                slopes[a] = 0;
              }
              double[] predictor = Vectors.filled(rows, -Vectors.dot(centre, slopes));
              for (int a = 1; a < slopes.length; a++) {
                Vectors.addScaled(predictor, slopes[a], columns.get(t)[a]);
              }
              return predictor;
            });
    return predictors.list().toArray(new double[0][]);
  }

  /** What the treatment adds to each transition's predictor. */
  double[] treatment(double[] point) {
    return ByTransition.NAMES.join(
        t -> new double[] {point[layout.slopesAt(t)] / layout.axes().get(t).scaling().scale()[0]});
  }

  /** A function, for one thread, from a control's three predictors to the values of all worlds. */
  UnaryOperator<double[]> at(FamilyPoint parameters) {
    double[] point = parameters.values();
    PathSums sums = new PathSums(layout, terms, parameters.resolution(), false);
    sums.moveTo(point);
    double[] effect = treatment(point);
    int count = horizons.size();
    return control -> {
      Cancellation.check();
      double[] values = new double[size()];
      for (int world = 0; world < worlds.size(); world++) {
        Worlds.World arms = worlds.list().get(world);
        double[] alive =
            sums.forward(
                paths,
                arms.illness() == Regime.NEVER
                    ? NewRows.never(layout.family().accelerated())
                    : control[0] + arms.illness() * effect[0],
                control[1] + arms.death() * effect[1],
                control[2] + arms.deathAfter() * effect[2]);
        for (int m = 0; m < nodes.size(); m++) {
          values[world * count + nodes.get(m).horizon] +=
              nodes.get(m).weight * Math.max(0, -Math.expm1(alive[m]));
        }
        for (int t = 1; t < count && horizons.area(); t++) {
          values[world * count + t] += values[world * count + t - 1];
        }
      }
      return values;
    };
  }
}
