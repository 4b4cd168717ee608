package semicomp.prediction;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import semicomp.cohort.Causes;
import semicomp.cohort.Cohort;
import semicomp.cohort.Ties;
import semicomp.cohort.Transition;
import semicomp.multistate.IllnessDeathStates;
import semicomp.numeric.Vectors;

/** What a fitted regression says of some {@link NewRows}. Values run over times, then subjects. */
public interface Forecast {
  /**
   * The times at which illness may strike. Cell j ends at {@code ends[j]}, and its illnesses are
   * taken to fall at {@code onsets[j]}.
   */
  record Grid(double[] ends, double[] onsets) {
    private static final int FINE = 2000;

    /** For step hazards: the illnesses after the start and by the last time, or one idle cell. */
    public static Grid atIllnesses(Cohort cohort, double from, double end, double[] times) {
      double[] seen =
          Vectors.select(
              cohort.times(), cohort.illness().distinctRanks(i -> !cohort.illAtEntry(i)));
      double[] all =
          DoubleStream.concat(
                  Arrays.stream(seen).filter(t -> from == 0 || t > Ties.justAfter(from)),
                  DoubleStream.of(end))
              .distinct()
              .sorted()
              .toArray();
      double[] jumps =
          Arrays.copyOf(all, Math.max(1, Ties.countThrough(all, times[times.length - 1])));
      return new Grid(jumps, jumps);
    }

    /** The same cells for a later start. Those before it have no length. */
    public Grid after(double from) {
      double[] later = new double[ends.length];
      Arrays.setAll(
          later,
          j ->
              ends[j] <= from
                  ? from
                  : onsets[j] < ends[j] && (j == 0 || ends[j - 1] < from)
                      ? (from + ends[j]) / 2
                      : onsets[j]);
      return new Grid(Arrays.stream(ends).map(end -> Math.max(end, from)).toArray(), later);
    }

    /** For smooth ones: cells of equal length on the log scale, also cut at the times. */
    public static Grid fine(Cohort cohort, double from, double end, double[] times) {
      double last = times[times.length - 1];
      double low = Math.log(Arrays.stream(cohort.times()).filter(t -> t > 0).min().orElse(1) / 20);
      double step = (Math.log(Math.max(end, last)) - low) / (FINE - 1);
      double[] later =
          DoubleStream.concat(
                  IntStream.range(0, FINE)
                      .mapToDouble(k -> Math.exp(low + k * step))
                      .filter(t -> t < last || t == Math.exp(low)),
                  Arrays.stream(times))
              .filter(t -> t > from)
              .distinct()
              .sorted()
              .toArray();
      double[] ends = later.length > 0 ? later : new double[] {end};
      double[] middles = new double[ends.length];
      Arrays.setAll(middles, j -> (ends[j] + (j == 0 ? from : ends[j - 1])) / 2);
      return new Grid(ends, middles);
    }
  }

  /** A forecast that tells the causes of death apart. */
  interface ByCause extends Forecast {
    Causes causes();

    /** The chance of a kind of death from one cause, under the conditions of {@link #ill}. */
    double[] dead(
        IllnessDeathStates.Outcome kind, int cause, Grid grid, double from, double[] times);

    /** By cause, the chance of having died of it, given illness at each subject's onset. */
    double[][] deadAfterIllness(double[] onsets, double[] times);

    /** One cause's share in each subject's hazard of a death between two times on its clock. */
    double[] shares(Transition death, int cause, double from, double to);
  }

  /** The chance of being alive and healthy, for someone who was just after an earlier time. */
  double[] healthy(double from, double[] times);

  /** That of being alive and ill at the ascending times; the grid begins after {@code from}. */
  double[] ill(Grid grid, double from, double[] times);

  /** That of being alive, given illness at each subject's onset. */
  double[] afterIllness(double[] onsets, double[] times);

  /** Each subject's chance of staying healthy from entry for as long as they did. */
  double[] stayedHealthy(Outcomes outcomes);

  /** That of surviving their illness for as long as they did; meaningful only for the ill. */
  double[] survivedIllness(Outcomes outcomes);

  /** The posterior mean of each subject's frailty. */
  double[] frailties(Outcomes outcomes);
}
