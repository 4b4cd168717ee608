package semicomp.natural;

import java.util.Arrays;
import semicomp.cohort.ArmRates;
import semicomp.cohort.Cohort;
import semicomp.cohort.Ties;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/** The worlds of a cohort that is followed from the start, on the study clock. */
final class StudyWorlds implements WorldSet {
  private final Cohort cohort;
  private final double[] weights;
  private final NaturalWorld[] worlds = new NaturalWorld[NaturalWorld.COUNT];

  StudyWorlds(Cohort cohort, double[] weights) {
    this.cohort = cohort;
    this.weights = weights;
    ArmRates[] arms = {new ArmRates(cohort, weights, 0), new ArmRates(cohort, weights, 1)};
    Arrays.setAll(worlds, number -> new NaturalWorld(arms, number));
  }

  @Override
  public int count() {
    return worlds.length;
  }

  @Override
  public double[] curves(Horizons horizons) {
    double[][] curves = new double[worlds.length][];
    Arrays.setAll(curves, number -> worlds[number].curve(cohort.times(), horizons));
    return Vectors.join(curves);
  }

  @Override
  public void influence(Horizons horizons, InfluenceSink sink) {
    carry(horizons, false, sink);
  }

  @Override
  public void condensedInfluence(Horizons horizons, InfluenceSink sink) {
    carry(horizons, true, sink);
  }

  private void carry(Horizons horizons, boolean pooled, InfluenceSink sink) {
    int[] ends = new int[horizons.size()];
    int longest = 0;
    for (int t = 0; t < ends.length; t++) {
      ends[t] = Ties.countThrough(cohort.times(), horizons.times()[t]);
      longest = Math.max(longest, ends[t] - (t == 0 ? 0 : ends[t - 1]));
    }
    WorldInfluence.Work work = new WorldInfluence.Work(longest);
    double[][] influence = new double[4][0];
    HorizonSegment segment = new HorizonSegment(cohort, weights);
    InfluenceRows rows = new InfluenceRows(segment, pooled);
    WorldInfluence[] carried = new WorldInfluence[worlds.length];
    Arrays.setAll(
        carried, k -> new WorldInfluence(worlds[k], segment, rows, work, horizons.area()));
    for (int t = 0; t < ends.length; t++) {
      segment.extendTo(horizons.times()[t], ends[t]);
      rows.open();
      if (influence[0].length != rows.count()) {
        influence = new double[4][rows.count()];
      }
      for (int estimand = 0; estimand < 2; estimand++) {
        Cancellation.check();
        for (int a = 0; a < 4; a++) {
          carried[4 * estimand + a].advance(influence[a]);
        }
        sink.accept(estimand, t, influence);
      }
      rows.close();
    }
  }
}
