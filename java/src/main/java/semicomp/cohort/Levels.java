package semicomp.cohort;

import java.util.stream.IntStream;
import semicomp.numeric.Vectors;

/**
 * The groups that have baselines of their own.
 *
 * @param of each subject's level, from 0
 */
public record Levels(int[] of, int count) {
  /** One level for all. */
  public static Levels single(int subjects) {
    return new Levels(new int[subjects], 1);
  }

  /** From each subject's level. */
  public static Levels numbered(int[] of) {
    return new Levels(of, Vectors.largest(of) + 1);
  }

  /** The levels of some subjects, in their order. */
  public Levels select(int[] subjects) {
    return new Levels(Vectors.select(of, subjects), count);
  }

  /** Each level split by arm. */
  public Levels byArm(int[] arm) {
    int arms = numbered(arm).count;
    return new Levels(
        IntStream.range(0, of.length).map(i -> arms * of[i] + arm[i]).toArray(), arms * count);
  }
}
