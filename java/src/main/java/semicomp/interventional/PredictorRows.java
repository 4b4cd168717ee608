package semicomp.interventional;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import semicomp.numeric.Cancellation;

/**
 * Covariate rows as the curves see them.
 *
 * @param predictors the log hazard ratios, by arm and then process
 * @param weights positive, with sum 1
 */
record PredictorRows(double[][] predictors, double[] weights) {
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

  /** At most this many groups, made by halving whichever is the most spread out. */
  Grouped grouped(int count) {
    int[] order = IntStream.range(0, size()).toArray();
    PriorityQueue<Group> groups =
        new PriorityQueue<>(Comparator.comparingDouble(g -> -g.squares()));
    groups.add(group(order, 0, size()));
    while (groups.size() < count) {
      Cancellation.check();
      Group widest = groups.element();
      int middle = partition(order, widest);
      if (middle == widest.from() || middle == widest.to()) {
        break;
      }
      groups.remove();
      groups.add(group(order, widest.from(), middle));
      groups.add(group(order, middle, widest.to()));
    }
    double[][] means = new double[predictors.length][];
    Arrays.setAll(means, d -> groups.stream().mapToDouble(g -> g.mean()[d]).toArray());
    return new Grouped(
        new PredictorRows(means, groups.stream().mapToDouble(Group::weight).toArray()),
        groups.stream().mapToDouble(Group::squares).sum());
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
