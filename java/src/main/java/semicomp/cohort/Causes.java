package semicomp.cohort;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The causes of death, numbered from 0 (docs/methods.md, section 16). At a tied time they act in
 * turn, the rarest first, so that no result depends on their numbers.
 *
 * @param of each dead subject's; empty if there is only one
 * @param turns each cause's place in that order
 * @param asked the one that results are for, or {@link #ANY}
 */
public record Causes(int[] of, int[] turns, int asked) {
  public static final int ANY = -1;

  /** Deaths that are all alike. */
  public static final Causes ONE = new Causes(new int[0], new int[1], ANY);

  /** The first of two, which stands against all others. It knows no subjects. */
  public static final Causes FIRST_OF_TWO = new Causes(new int[0], new int[] {0, 1}, 0);

  /** From each subject's cause, and whether they died. */
  public static Causes of(int[] of, boolean[] dead, int count, int asked) {
    int[] deaths = new int[count];
    int[] first = new int[count];
    for (int i = of.length - 1; i >= 0; i--) {
      if (dead[i]) {
        deaths[of[i]]++;
        first[of[i]] = i;
      }
    }
    List<Integer> order =
        IntStream.range(0, count)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(k -> deaths[k]).thenComparingInt(k -> first[k]))
            .toList();
    int[] turns = new int[count];
    Arrays.setAll(turns, order::indexOf);
    return new Causes(of, turns, asked);
  }

  public int count() {
    return turns.length;
  }

  /** The causes add up to any death, which therefore does without them. */
  public Causes needed() {
    return asked == ANY ? ONE : this;
  }

  /** The cause of a subject's death. */
  public int of(int subject) {
    return of.length == 0 ? 0 : of[subject];
  }

  /** Whether a death of some cause counts in the results. */
  public boolean counts(int cause) {
    return asked == ANY || asked == cause;
  }
}
