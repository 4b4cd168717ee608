package semicomp.cohort;

import java.util.Arrays;
import semicomp.numeric.Vectors;

/**
 * Start-stop rows, between which covariates may change (docs/methods.md, section 17). They are in
 * order of subject and time. Each holds from just after its start through the next one's.
 */
public record Episodes(int[] subject, double[] start) {
  /** Each subject is one row. */
  public static final Episodes NONE = new Episodes(new int[0], new double[0]);

  /** The subject of a row. */
  public int subjectOf(int row) {
    return subject.length == 0 ? row : subject[row];
  }

  /** A value for each row, from one for each subject. */
  public double[] repeated(double[] bySubject) {
    return subject.length == 0 ? bySubject : Vectors.select(bySubject, subject);
  }

  /**
   * Cuts a cohort's spells where their rows end. The pieces have the numbers of their rows in place
   * of subjects. An empty spell stays as it is, in its subject's first row.
   */
  public TimedSpells cut(TimedSpells timed, Cohort cohort) {
    if (subject.length == 0) {
      return timed;
    }
    int[] firstRows = new Events(subject, new boolean[0]).countsBelow(cohort.size());
    Spells whole = timed.spells();
    Spells.Builder pieces = new Spells.Builder(subject.length);
    for (int r = 0; r < whole.size(); r++) {
      int i = whole.subject()[r];
      double origin = timed.clock() == Clock.RESET ? cohort.times()[cohort.illness().rank()[i]] : 0;
      int first = whole.first()[r];
      int last = whole.last()[r];
      if (first > last) {
        pieces.add(firstRows[i], first, last, false);
      }
      for (int row = firstRows[i]; first <= last; row++) {
        int next =
            row + 1 == firstRows[i + 1]
                ? last + 1
                : Ties.countThrough(timed.times(), Ties.justAfter(start[row + 1]) - origin);
        if (next > first) {
          pieces.add(row, first, Math.min(last, next - 1), whole.event()[r] && next > last);
          first = next;
        }
      }
    }
    return new TimedSpells(pieces.build(), timed.times(), timed.clock());
  }

  /** Such pieces with their subjects' numbers. */
  public Spells bySubject(Spells pieces) {
    return subject.length == 0
        ? pieces
        : new Spells(
            Arrays.stream(pieces.subject()).map(row -> subject[row]).toArray(),
            pieces.first(),
            pieces.last(),
            pieces.event());
  }
}
