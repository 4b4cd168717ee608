package semicomp.interventional;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import semicomp.numeric.Cancellation;
import semicomp.numeric.SigmaPoints;
import semicomp.numeric.Vectors;

/**
 * Covariate rows as the curves see them.
 *
 * @param predictors the log hazard ratios, by arm and then process
 * @param weights positive, with sum 1
 */
record PredictorRows(double[][] predictors, double[] weights) {
  /** A variance of log hazard ratios under this moves no risk by 1e-6. */
  private static final double FLAT = 1e-5;

  int size() {
    return weights.length;
  }

  /**
   * Groups of similar rows, each as its mean.
   *
   * @param spread the mean squared distance from a row to its group's mean
   */
  record Grouped(PredictorRows rows, double spread) {}

  /** The rows from {@code from} to before {@code to} in the current order. */
  private record Group(
      int from, int to, double weight, double[] mean, int widest, double squares) {}

  /** At most this many groups. */
  Grouped grouped(int count) {
    Collection<Group> groups = halve(IntStream.range(0, size()).toArray(), count, -1);
    double[][] means = new double[predictors.length][];
    Arrays.setAll(means, d -> groups.stream().mapToDouble(g -> g.mean()[d]).toArray());
    return new Grouped(
        new PredictorRows(means, groups.stream().mapToDouble(Group::weight).toArray()),
        groups.stream().mapToDouble(Group::squares).sum());
  }

  /**
   * The {@link SigmaPoints} of each of at most so many groups.
   *
   * @param spread as in {@link Grouped}; groups are halved until it is reached
   */
  PredictorRows condensed(int most, double spread) {
    int[] order = IntStream.range(0, size()).toArray();
    List<SigmaPoints.Point> points = new ArrayList<>();
    for (Group group : halve(order, most, spread)) {
      int[] members = Arrays.copyOfRange(order, group.from(), group.to());
      points.addAll(SigmaPoints.of(predictors, weights, members, FLAT));
    }
    double[][] columns = new double[predictors.length][];
    Arrays.setAll(columns, d -> points.stream().mapToDouble(point -> point.at()[d]).toArray());
    double[] shares = points.stream().mapToDouble(SigmaPoints.Point::weight).toArray();
    return points.size() < size() ? new PredictorRows(columns, shares) : this;
  }

  /** Each row at each value of a normal frailty with these standard deviations in the arms. */
  PredictorRows withFrailty(double[] deviations) {
    NormalFrailty.Nodes nodes = NormalFrailty.Nodes.of(Vectors.maxAbs(deviations));
    int count = nodes.values().length;
    double[] shares = new double[size() * count];
    Arrays.setAll(shares, k -> weights[k / count] * nodes.weights()[k % count]);
    double[][] columns = new double[predictors.length][shares.length];
    for (int d = 0; d < columns.length; d++) {
      double[] own = predictors[d];
      double deviation = deviations[2 * d / columns.length];
      Arrays.setAll(columns[d], k -> own[k / count] + deviation * nodes.values()[k % count]);
    }
    return new PredictorRows(columns, shares);
  }

  /** Halves whichever group is the most spread out, until there are enough or they are tight. */
  private Collection<Group> halve(int[] order, int count, double spread) {
    PriorityQueue<Group> groups =
        new PriorityQueue<>(Comparator.comparingDouble(g -> -g.squares()));
    groups.add(group(order, 0, size()));
    double left = groups.element().squares();
    while (groups.size() < count && left > spread) {
      Cancellation.check();
      Group widest = groups.element();
      int middle = partition(order, widest);
      if (middle == widest.from() || middle == widest.to()) {
        break;
      }
      groups.remove();
      Group lower = group(order, widest.from(), middle);
      Group upper = group(order, middle, widest.to());
      groups.add(lower);
      groups.add(upper);
      left += lower.squares() + upper.squares() - widest.squares();
    }
    return groups;
  }

  /** Moves the rows under the group's mean to its front, keeping both halves in order. */
  private int partition(int[] order, Group group) {
    double[] values = predictors[group.widest()];
    double cut = group.mean()[group.widest()];
    int[] upper = new int[group.to() - group.from()];
    int middle = group.from();
    int above = 0;
    for (int k = group.from(); k < group.to(); k++) {
      int row = order[k];
      if (values[row] < cut) {
        order[middle++] = row;
      } else {
        upper[above++] = row;
      }
    }
    System.arraycopy(upper, 0, order, middle, above);
    return middle;
  }

  private Group group(int[] order, int from, int to) {
    double[] mean = new double[predictors.length];
    double weight = 0;
    double total = 0;
    double largest = 0;
    int widest = 0;
    for (int d = 0; d < mean.length; d++) {
      double[] values = predictors[d];
      double origin = values[order[from]];
      double sum = 0;
      double squares = 0;
      weight = 0;
      for (int k = from; k < to; k++) {
        double deviation = values[order[k]] - origin;
        double share = weights[order[k]];
        weight += share;
        sum += share * deviation;
        squares += share * deviation * deviation;
      }
      mean[d] = origin + sum / weight;
      squares = Math.max(0, squares - sum * sum / weight);
      total += squares;
      if (squares > largest) {
        largest = squares;
        widest = d;
      }
    }
    return new Group(from, to, weight, mean, widest, total);
  }
}
