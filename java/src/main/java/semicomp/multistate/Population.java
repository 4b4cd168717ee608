package semicomp.multistate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import semicomp.numeric.DistinctRows;
import semicomp.numeric.Vectors;

/** The subjects whom curves are averaged over, with equal ones merged. */
public final class Population {
  private static final Comparator<Start> ORDER =
      Comparator.comparingInt(Start::level).thenComparingInt(Start::state);

  /** One subject, who stands for all in a model without covariates. */
  public static final Population ALIKE = of(new double[0][], new int[1]);

  /** More than any model has. */
  private static final int STATES = 1 << 20;

  private final DistinctRows distinct;
  private final double[][] covariates;
  private final boolean[] counted;
  private final Map<Start, int[]> members = new TreeMap<>(ORDER);

  /** A level of the baselines and a first state, which the rows of one pass must share. */
  record Start(int level, int state) {}

  /**
   * Rows that set out together.
   *
   * @param rows their numbers among the distinct ones
   * @param weights with sum 1
   * @param share theirs in the whole population
   */
  record Part(Start start, int[] rows, double[][] covariates, double[] weights, double share) {}

  /** From each subject's covariates, level of the baselines and first state, if they count. */
  public Population(double[][] columns, int[] levels, int[] states, IntPredicate counts) {
    int width = columns.length;
    double[][] all = Arrays.copyOf(columns, width + 1);
    all[width] = new double[levels.length];
    Arrays.setAll(all[width], i -> (double) levels[i] * STATES + states[i]);
    distinct = DistinctRows.of(all, levels.length);
    covariates = Arrays.copyOf(distinct.columns(), width);
    counted = new boolean[levels.length];
    for (int i = 0; i < counted.length; i++) {
      counted[i] = counts.test(i);
    }
    Map<Start, IntStream.Builder> found = new TreeMap<>(ORDER);
    for (int row = 0; row < distinct.count(); row++) {
      found.computeIfAbsent(start(row), start -> IntStream.builder()).add(row);
    }
    found.forEach((start, rows) -> members.put(start, rows.build().toArray()));
  }

  /** Subjects who all count, and set out from state 0. */
  public static Population of(double[][] columns, int[] levels) {
    return new Population(columns, levels, new int[levels.length], i -> true);
  }

  private Start start(int row) {
    long code = (long) distinct.columns()[covariates.length][row];
    return new Start((int) (code / STATES), (int) (code % STATES));
  }

  /** The number of subjects. */
  public int size() {
    return counted.length;
  }

  int distinctCount() {
    return distinct.count();
  }

  /** The number of each subject's distinct row. */
  int[] rowOf() {
    return distinct.of();
  }

  /** Each subject's share in the average. */
  double[] shares(double[] weights) {
    double[] shares = new double[counted.length];
    Arrays.setAll(shares, i -> counted[i] ? weights[i] : 0);
    Vectors.scale(shares, Vectors.ratio(1, Vectors.sum(shares)));
    return shares;
  }

  /** From each distinct row's value, adds the influence of the subjects' places in the average. */
  BiConsumer<double[], double[]> departure(double[] weights) {
    if (distinct.count() == 1) {
      return (values, influence) -> {};
    }
    double[] shares = shares(weights);
    int[] rowOf = rowOf();
    return (values, influence) -> {
      double mean = 0;
      for (int i = 0; i < influence.length; i++) {
        mean += shares[i] * values[rowOf[i]];
      }
      for (int i = 0; i < influence.length; i++) {
        influence[i] += shares[i] * (values[rowOf[i]] - mean);
      }
    };
  }

  /** The parts that have any weight. */
  List<Part> parts(double[] weights) {
    double[] totals = distinct.totals(shares(weights));
    List<Part> parts = new ArrayList<>();
    members.forEach(
        (start, all) -> {
          int[] rows = Arrays.stream(all).filter(row -> totals[row] > 0).toArray();
          double[] own = Vectors.select(totals, rows);
          double share = Vectors.sum(own);
          if (share > 0) {
            Arrays.setAll(own, k -> own[k] / share);
            parts.add(new Part(start, rows, Vectors.subset(covariates, rows), own, share));
          }
        });
    return parts;
  }

  /** One distinct row as a whole population. */
  Part alone(int row) {
    int[] rows = {row};
    return new Part(start(row), rows, Vectors.select(covariates, rows), new double[] {1}, 1);
  }
}
