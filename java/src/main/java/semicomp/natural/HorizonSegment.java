package semicomp.natural;

import java.util.Arrays;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;

/** The stretch of time from one horizon to the next, and who is where at its start. */
final class HorizonSegment {
  final Cohort cohort;
  final double[] weights;

  /** Arm z's subjects are those from {@code armStart[z]} to before {@code armStart[z + 1]}. */
  final int[] armStart;

  /** Each subject's weight if healthy at the start, else zero. */
  final double[] healthyWeight;

  /** Each subject's weight if ill and followed at the start, else zero. */
  final double[] illWeight;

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
    int controls = cohort.size() - Arrays.stream(cohort.arm()).sum();
    if (Arrays.stream(cohort.arm(), 0, controls).sum() > 0) {
      throw new IllegalArgumentException("the controls must come first");
    }
    armStart = new int[] {0, controls, cohort.size()};
    healthyWeight = weights.clone();
    illWeight = new double[weights.length];
    illnesses = RankOrder.of(cohort.illness(), cohort.times().length);
    exits = RankOrder.of(cohort.death(), cohort.times().length);
  }

  /** Becomes the next segment, which ends at the given time after this many distinct times. */
  void extendTo(double time, int count) {
    for (int k = illnesses.start[first]; k < illnesses.start[end]; k++) {
      int i = illnesses.subjects[k];
      healthyWeight[i] = 0;
      illWeight[i] = weights[i];
    }
    for (int k = exits.start[first]; k < exits.start[end]; k++) {
      healthyWeight[exits.subjects[k]] = 0;
      illWeight[exits.subjects[k]] = 0;
    }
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
