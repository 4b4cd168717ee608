package semicomp.natural;

import semicomp.cohort.Cohort;
import semicomp.cohort.Events;

/** The stretch of time from one horizon to the next. */
final class HorizonSegment {
  final Cohort cohort;
  final double[] weights;

  /** Those who never fell ill are here too, at their exit. */
  final RankOrder illnesses;

  final RankOrder exits;

  /** The segment holds the distinct times numbered from {@code first} to before {@code end}. */
  int first;

  int end;
  double startTime;
  double endTime;

  HorizonSegment(Cohort cohort, double[] weights) {
    this.cohort = cohort;
    this.weights = weights;
    illnesses = RankOrder.of(cohort.illness(), cohort.times().length);
    exits = RankOrder.of(cohort.death(), cohort.times().length);
  }

  /** Becomes the next segment, which ends at the given time after this many distinct times. */
  void extendTo(double time, int count) {
    first = end;
    end = count;
    startTime = endTime;
    endTime = time;
  }

  /** Subjects in order of a rank; those with rank j begin at {@code start[j]}. */
  record RankOrder(int[] subjects, int[] start) {
    static RankOrder of(Events events, int ranks) {
      return new RankOrder(events.subjectsByRank(), events.countsBelow(ranks));
    }
  }
}
