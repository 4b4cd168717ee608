package semicomp.natural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.Cohort;
import semicomp.numeric.Matrices;
import semicomp.numeric.Vectors;

/**
 * The rows in which influence is carried from horizon to horizon: one for each subject or, if only
 * inner products are wanted, few more than there are ill. An arm's healthy differ only by their
 * weights, so they are pooled in its first row. Those who have left move on by one linear map, so a
 * few rows with their inner products can stand for them all.
 */
final class InfluenceRows {
  /** The most states that the four worlds of an estimand carry. */
  private static final int STATES = 12;

  /** Arm z's rows run from its first to before its end. */
  final int[] first;

  final int[] end;

  /** The row of each subject who has one. */
  final int[] of;

  /** Each row's weight if healthy at the segment's start, else zero. */
  final double[] healthyWeight;

  /** Each row's weight if ill and followed then, else zero. */
  final double[] illWeight;

  private final HorizonSegment segment;
  private final Cohort cohort;
  private final boolean pooled;

  /** Each row's subject, or -1. */
  private final int[] subject;

  /** By arm and place in the order of leaving health: the squared weights from there on. */
  private final double[][] squares = new double[2][];

  private final int[] departed = new int[2];
  private final List<List<double[]>> states = List.of(new ArrayList<>(), new ArrayList<>());

  InfluenceRows(HorizonSegment segment, boolean pooled) {
    this.segment = segment;
    this.pooled = pooled;
    cohort = segment.cohort;
    int size = cohort.size();
    int controls = size - Arrays.stream(cohort.arm()).sum();
    if (Arrays.stream(cohort.arm(), 0, controls).sum() > 0) {
      throw new IllegalArgumentException("the controls must come first");
    }
    first = new int[] {0, pooled ? controls + 1 : controls};
    end = pooled ? new int[] {1, controls + 2} : new int[] {controls, size};
    of = IntStream.range(0, size).toArray();
    subject = new int[size + 2];
    healthyWeight = pooled ? Vectors.filled(size + 2, 1) : segment.weights.clone();
    illWeight = new double[healthyWeight.length];
    for (int z = 0; pooled && z < 2; z++) {
      squares[z] = new double[size + 1];
      for (int k = size - 1; k >= 0; k--) {
        int i = segment.illnesses.subjects()[k];
        double weight = cohort.arm()[i] == z ? segment.weights[i] : 0;
        squares[z][k] = squares[z][k + 1] + weight * weight;
      }
    }
  }

  /** Room for each row's influence on one more state of an estimand. */
  double[] newState(int estimand) {
    double[] state = new double[illWeight.length];
    states.get(estimand).add(state);
    return state;
  }

  /** The number of rows in both arms. */
  int count() {
    return end[0] - first[0] + end[1] - first[1];
  }

  /** Takes from the pools those who leave health in the segment. */
  void open() {
    HorizonSegment.RankOrder order = segment.illnesses;
    int[] from = end.clone();
    for (int k = order.start()[segment.first]; pooled && k < order.start()[segment.end]; k++) {
      int i = order.subjects()[k];
      of[i] = end[cohort.arm()[i]]++;
      subject[of[i]] = i;
      healthyWeight[of[i]] = segment.weights[i];
      illWeight[of[i]] = 0;
    }
    for (List<double[]> own : states) {
      for (double[] state : own) {
        for (int z = 0; z < 2; z++) {
          for (int row = from[z]; row < end[z]; row++) {
            state[row] = healthyWeight[row] * state[first[z]];
          }
        }
      }
    }
  }

  /** What a value in an arm's first row is multiplied by, to stand for all who are in it. */
  double firstFactor(int arm) {
    return pooled ? Math.sqrt(squares[arm][segment.illnesses.start()[segment.end]]) : 1;
  }

  /** Puts everyone where they are at the segment's end. */
  void close() {
    HorizonSegment.RankOrder illnesses = segment.illnesses;
    HorizonSegment.RankOrder exits = segment.exits;
    for (int k = illnesses.start()[segment.first]; k < illnesses.start()[segment.end]; k++) {
      int i = illnesses.subjects()[k];
      healthyWeight[of[i]] = 0;
      illWeight[of[i]] = segment.weights[i];
    }
    for (int k = exits.start()[segment.first]; k < exits.start()[segment.end]; k++) {
      int i = exits.subjects()[k];
      illWeight[of[i]] = 0;
      subject[of[i]] = -1;
      departed[cohort.arm()[i]]++;
    }
    for (int z = 0; pooled && z < 2; z++) {
      if (departed[z] > 2 * STATES + (end[z] - first[z]) / 4) {
        condense(z);
      }
    }
  }

  private void condense(int arm) {
    int from = first[arm] + 1;
    int[] gone = new int[end[arm] - from];
    int[] kept = new int[gone.length];
    int count = 0;
    for (int row = from; row < end[arm]; row++) {
      if (subject[row] < 0) {
        gone[row - from - count] = row;
      } else {
        kept[count++] = row;
      }
    }
    gone = Arrays.copyOf(gone, gone.length - count);
    kept = Arrays.copyOf(kept, count);
    end[arm] = from + kept.length + STATES;
    for (List<double[]> own : states) {
      double[][] columns = own.toArray(new double[0][]);
      double[][] few = Matrices.condensed(Vectors.select(columns, gone));
      for (int a = 0; a < columns.length; a++) {
        place(columns[a], from, kept, few[a]);
      }
    }
    place(healthyWeight, from, kept, new double[0]);
    place(illWeight, from, kept, new double[0]);
    for (int k = 0; k < count; k++) {
      subject[from + k] = subject[kept[k]];
      of[subject[from + k]] = from + k;
    }
    Arrays.fill(subject, from + count, end[arm], -1);
    departed[arm] = 0;
  }

  private static void place(double[] column, int from, int[] kept, double[] few) {
    for (int k = 0; k < kept.length; k++) {
      column[from + k] = column[kept[k]];
    }
    System.arraycopy(Arrays.copyOf(few, STATES), 0, column, from + kept.length, STATES);
  }
}
