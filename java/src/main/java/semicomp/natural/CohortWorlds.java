package semicomp.natural;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.ArmRates;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Ties;
import semicomp.cohort.TimedSpells;
import semicomp.cohort.TransitionShares;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Vectors;
import semicomp.prediction.Horizons;

/**
 * The worlds under delayed entry, a later start or the reset clock, or for an outcome other than
 * death. Each value is differentiated in the transitions' shares by one backward pass, so it costs
 * O(n). The share ill among those seen depends on who was let in, so prevalence is borrowed from
 * the arm's own world instead. The reset clock and the other outcomes have no prevalence estimand,
 * and those outcomes no areas.
 */
final class CohortWorlds implements WorldSet {
  private final Cohort cohort;
  private final double[] times;
  private final boolean reset;
  private final double[] gaps;
  private final int start;
  private final double from;
  private final Outcome outcome;
  private final List<ByTransition<TransitionShares>> arms;

  /** For those healthy just after the given time. */
  CohortWorlds(
      Cohort cohort,
      ByTransition<TimedSpells> spells,
      double from,
      Outcome outcome,
      double[] weights) {
    this.outcome = outcome;
    this.cohort = cohort;
    this.from = from;
    times = cohort.times();
    reset = spells.deathAfter().clock() == Clock.RESET;
    gaps = spells.deathAfter().times();
    start = cohort.firstAfter(from);
    arms =
        Stream.of(0, 1)
            .map(
                arm ->
                    spells.map(
                        own ->
                            new TransitionShares(
                                own.spells(), own.times().length, cohort.arm(), arm, weights)))
            .toList();
  }

  @Override
  public int count() {
    return reset || outcome != Outcome.DEATH ? 4 : 8;
  }

  @Override
  public double[] curves(Horizons horizons) {
    double[] values = new double[count() * horizons.size()];
    for (int number = 0; number < count(); number++) {
      Course course = new Course(number, horizons.area());
      for (int t = 0; t < horizons.size(); t++) {
        Cancellation.check();
        double time = horizons.times()[t];
        double whole = horizons.area() ? Math.max(0, time - from) : 1;
        values[number * horizons.size() + t] =
            Math.max(
                0,
                Math.min(
                    whole,
                    outcome == Outcome.DEATH ? whole - course.alive(time) : course.chance(time)));
      }
    }
    return values;
  }

  @Override
  public void influence(Horizons horizons, InfluenceSink sink) {
    for (int estimand = 0; estimand < count() / 4; estimand++) {
      Course[] courses = new Course[4];
      for (int a = 0; a < 4; a++) {
        courses[a] = new Course(4 * estimand + a, horizons.area());
      }
      for (int t = 0; t < horizons.size(); t++) {
        Cancellation.check();
        double time = horizons.times()[t];
        sink.accept(
            estimand,
            t,
            Arrays.stream(courses).map(course -> course.influence(time)).toArray(double[][]::new));
      }
    }
  }

  /** One world's masses before each rank, and after the last. */
  private final class Course {
    final boolean area;
    final boolean byPrevalence;
    final ByTransition<TransitionShares> source;
    final ByTransition<TransitionShares> deaths;

    /** Whose deaths thin the healthy and the ill: under prevalence, the source arm's own. */
    final ByTransition<TransitionShares> thinning;

    final double[] healthy = Vectors.filled(times.length + 1, 1);
    final double[] ill = new double[times.length + 1];

    /** All the living; on the reset clock, the healthy alone. */
    final double[] living = Vectors.filled(times.length + 1, 1);

    /** The area under that, up to the rank before. */
    final double[] lived = new double[times.length + 1];

    /** On the reset clock, survival after each number of gaps, and its area up to the last. */
    final double[] surviving = Vectors.filled(reset ? gaps.length + 1 : 0, 1);

    final double[] survived = new double[surviving.length];

    Course(int number, boolean area) {
      this.area = area;
      byPrevalence = number >= 4;
      source = arms.get(number & 1);
      deaths = arms.get((number >> 1) & 1);
      thinning = byPrevalence ? source : deaths;
      for (int j = start; j < times.length; j++) {
        healthy[j + 1] = (healthy[j] - fallen(j)) * (1 - thinning.death().share[j]);
        ill[j + 1] = reset ? 0 : (ill[j] + fallen(j)) * (1 - thinning.deathAfter().share[j]);
        living[j + 1] = byPrevalence ? living[j] * (1 - blended(j)) : healthy[j + 1] + ill[j + 1];
        lived[j + 1] = lived[j] + living[j] * (times[j] - previous(j));
      }
      for (int v = 0; v + 1 < surviving.length; v++) {
        surviving[v + 1] = surviving[v] * (1 - deaths.deathAfter().share[v]);
        survived[v + 1] = survived[v] + surviving[v] * (gaps[v] - (v == 0 ? 0 : gaps[v - 1]));
      }
    }

    double previous(int j) {
      return j > start ? times[j - 1] : from;
    }

    double fallen(int j) {
      return healthy[j] * source.illness().share[j];
    }

    double prevalence(int j) {
      return ArmRates.share(ill[j] + fallen(j), healthy[j] + ill[j]);
    }

    double blended(int j) {
      return (1 - prevalence(j)) * deaths.death().share[j]
          + prevalence(j) * deaths.deathAfter().share[j];
    }

    int end(double time) {
      return Math.max(start, Ties.countThrough(times, time));
    }

    /** How many gaps fit between an onset and a time, given a number that is no smaller. */
    int reached(double onset, double time, int most) {
      int count = most;
      while (count > 0 && onset + gaps[count - 1] > Ties.justAfter(time)) {
        count--;
      }
      return count;
    }

    /** Survival after illness, or its area, over a gap that holds this many distinct ones. */
    double afterIllness(double gap, int count) {
      return area
          ? survived[count] + surviving[count] * (gap - (count == 0 ? 0 : gaps[count - 1]))
          : surviving[count];
    }

    /** The chance of being alive at a time, or the mean time alive until then. */
    double alive(double time) {
      int end = end(time);
      double alive = area ? lived[end] + living[end] * (time - previous(end)) : living[end];
      for (int j = start, count = gaps.length; reset && j < end; j++) {
        if (source.illness().share[j] > 0) {
          count = reached(times[j], time, count);
          alive += fallen(j) * afterIllness(time - times[j], count);
        }
      }
      return alive;
    }

    /** The chance of the outcome by, or at, a time. */
    double chance(double time) {
      int end = end(time);
      double fallen = IntStream.range(start, end).mapToDouble(this::fallen).sum();
      return outcome.chance(healthy[end], alive(time) - healthy[end], fallen);
    }

    /** Each subject's influence on the risk at a time, or on the area under it. */
    double[] influence(double time) {
      int end = end(time);
      double[] influence = new double[cohort.size()];
      double[] byFallen = new double[times.length];
      if (reset) {
        double[] slopes = gapSlopes(time, byFallen);
        Vectors.scale(slopes, -outcome.ofIll);
        Vectors.scale(byFallen, -outcome.ofIll);
        deaths.deathAfter().addInfluence(slopes, influence);
      }
      ByTransition<double[]> own = ByTransition.of(t -> new double[times.length]);
      ByTransition<double[]> borrowed =
          ByTransition.of(t -> new double[byPrevalence ? times.length : 0]);
      // The derivatives in the masses after rank j.
      double viaHealthy = 0;
      double viaIll = 0;
      double viaLiving = 0;
      for (int j = end - 1; j >= start; j--) {
        double seed =
            area ? times[j] - (j == end - 1 ? time : times[j + 1]) : j == end - 1 ? -1 : 0;
        viaLiving += seed;
        viaHealthy -= byPrevalence ? 0 : seed * outcome.ofHealthy;
        viaIll -= byPrevalence || reset ? 0 : seed * outcome.ofIll;
        own.death()[j] = -viaHealthy * (healthy[j] - fallen(j));
        own.deathAfter()[j] = -viaIll * (ill[j] + fallen(j));
        viaHealthy *= 1 - thinning.death().share[j];
        viaIll = reset ? byFallen[j] : viaIll * (1 - thinning.deathAfter().share[j]);
        if (byPrevalence) {
          double byBlend = -viaLiving * living[j];
          borrowed.death()[j] = byBlend * (1 - prevalence(j));
          borrowed.deathAfter()[j] = byBlend * prevalence(j);
          double contrast = deaths.deathAfter().share[j] - deaths.death().share[j];
          double perMass = ArmRates.share(byBlend * contrast, healthy[j] + ill[j]);
          viaHealthy -= perMass * prevalence(j);
          viaIll += perMass * (1 - prevalence(j));
          viaLiving *= 1 - blended(j);
        }
        double byFalling = viaIll + outcome.ofFallen - viaHealthy;
        own.illness()[j] = healthy[j] * byFalling;
        viaHealthy += source.illness().share[j] * byFalling;
      }
      source.illness().addInfluence(own.illness(), influence);
      thinning.death().addInfluence(own.death(), influence);
      if (!reset) {
        thinning.deathAfter().addInfluence(own.deathAfter(), influence);
      }
      if (byPrevalence) {
        deaths.death().addInfluence(borrowed.death(), influence);
        deaths.deathAfter().addInfluence(borrowed.deathAfter(), influence);
      }
      return influence;
    }

    /**
     * The slopes in the shares at each gap; writes those in the mass that falls ill at each rank.
     */
    double[] gapSlopes(double time, double[] byFallen) {
      double[] alive = new double[gaps.length + 1];
      double[] mass = new double[gaps.length + 1];
      for (int j = start, end = end(time), count = gaps.length; j < end; j++) {
        count = reached(times[j], time, count);
        byFallen[j] = -afterIllness(time - times[j], count);
        alive[count] -= fallen(j) * byFallen[j];
        mass[count] += fallen(j);
      }
      double[] slopes = new double[gaps.length];
      for (int v = gaps.length - 1; v >= 0; v--) {
        double exposed = alive[v + 1] - (area ? mass[v + 1] * survived[v + 1] : 0);
        slopes[v] = ArmRates.share(exposed, 1 - deaths.deathAfter().share[v]);
        alive[v] += alive[v + 1];
        mass[v] += mass[v + 1];
      }
      return slopes;
    }
  }
}
