package semicomp.numeric;

import java.util.Arrays;

/**
 * The distinct rows of a matrix, so that work is done once for each.
 *
 * @param columns the distinct rows, by column
 * @param of for each original row, the number of the distinct row that equals it
 */
public record DistinctRows(double[][] columns, int[] of, int count) {
  /** Finds them with a hash table of row numbers, which needs no object per row. */
  public static DistinctRows of(double[][] columns, int rows) {
    int bits = 33 - Integer.numberOfLeadingZeros(rows);
    int[] table = new int[1 << bits];
    int[] of = new int[rows];
    int[] firsts = new int[rows];
    int count = 0;
    for (int i = 0; i < rows; i++) {
      long hash = 0;
      for (double[] column : columns) {
        hash =
            (Long.rotateLeft(hash, 29) ^ Double.doubleToLongBits(column[i])) * 0x9E3779B97F4A7C15L;
      }
      int slot = (int) (hash >>> (64 - bits));
      while (table[slot] != 0 && !equal(columns, i, firsts[table[slot] - 1])) {
        slot = (slot + 1) & (table.length - 1);
      }
      if (table[slot] == 0) {
        firsts[count] = i;
        table[slot] = ++count;
      }
      of[i] = table[slot] - 1;
    }
    return new DistinctRows(Vectors.subset(columns, Arrays.copyOf(firsts, count)), of, count);
  }

  private static boolean equal(double[][] columns, int i, int j) {
    for (double[] column : columns) {
      if (column[i] != column[j]) {
        return false;
      }
    }
    return true;
  }

  /** The total weight of each distinct row. */
  public double[] totals(double[] weights) {
    double[] totals = new double[count];
    Vectors.addAt(totals, of, weights);
    return totals;
  }
}
