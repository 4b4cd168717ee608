package semicomp.cohort;

import java.util.Arrays;
import java.util.function.IntPredicate;
import semicomp.numeric.Vectors;

/**
 * Stretches of time at risk of one event, each from rank {@code first} to rank {@code last}
 * inclusive. An event falls at {@code last}. A spell may be empty, and a subject may have several.
 */
public record Spells(int[] subject, int[] first, int[] last, boolean[] event) {
  /** The number of spells. */
  public int size() {
    return subject.length;
  }

  /** The distinct ranks at which events fall, ascending: where a baseline hazard jumps. */
  public int[] eventRanks() {
    return new Events(last, event).distinctRanks(r -> true);
  }

  /** The same spells, of which those that are flagged end a rank sooner. */
  public Spells shortened(IntPredicate flagged) {
    int[] ends = new int[size()];
    Arrays.setAll(ends, r -> last[r] - (flagged.test(r) ? 1 : 0));
    return new Spells(subject, first, ends, event);
  }

  /** Adds a value per spell to a total per subject. */
  public void addBySubject(double[] values, double[] totals) {
    Vectors.addAt(totals, subject, values);
  }

  /** Collects spells one by one. */
  public static final class Builder {
    private final Spells spells;
    private int size;

    /** A builder with room for this many spells. */
    public Builder(int capacity) {
      spells =
          new Spells(
              new int[capacity], new int[capacity], new int[capacity], new boolean[capacity]);
    }

    /** Adds one spell. */
    public void add(int subject, int first, int last, boolean event) {
      spells.subject[size] = subject;
      spells.first[size] = first;
      spells.last[size] = last;
      spells.event[size++] = event;
    }

    /** The spells added so far. */
    public Spells build() {
      return size == spells.size()
          ? spells
          : new Spells(
              Arrays.copyOf(spells.subject, size),
              Arrays.copyOf(spells.first, size),
              Arrays.copyOf(spells.last, size),
              Arrays.copyOf(spells.event, size));
    }
  }
}
