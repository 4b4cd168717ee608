package semicomp.natural;

import static semicomp.cohort.ArmRates.share;

import semicomp.cohort.ArmRates;
import semicomp.cohort.Cohort;

/**
 * Every subject's influence (weight times derivative in that weight) on one world's states, carried
 * from horizon to horizon. Each segment needs a backward pass over its own times only, so all
 * horizons together cost one pass over the times and one vector update per horizon.
 */
final class WorldInfluence {
  private final NaturalWorld world;
  private final HorizonSegment segment;
  private final InfluenceRows rows;
  private final Work work;
  private final boolean area;
  private final double[] onHealthy;
  private final double[] onIll;
  private final double[] onArea;
  private double healthy = 1;
  private double ill;

  /** Room that all worlds share, indexed by the position of a time in the segment. */
  static final class Work {
    final double[] healthyBefore;
    final double[] illBefore;

    /** By arm: the derivative for being in the healthy risk set from this time to the end. */
    final double[][] stayingHealthy;

    /** By arm: the same for the ill risk set. */
    final double[][] stayingIll;

    final double[] illness;
    final double[] healthyDeath;
    final double[] illDeath;

    Work(int longestSegment) {
      healthyBefore = new double[longestSegment];
      illBefore = new double[longestSegment];
      stayingHealthy = new double[2][longestSegment + 1];
      stayingIll = new double[2][longestSegment + 1];
      illness = new double[longestSegment];
      healthyDeath = new double[longestSegment];
      illDeath = new double[longestSegment];
    }
  }

  /** The derivatives of a target in the healthy and ill masses at the start of the segment. */
  private record Carry(double healthy, double ill) {}

  WorldInfluence(
      NaturalWorld world, HorizonSegment segment, InfluenceRows rows, Work work, boolean area) {
    this.world = world;
    this.segment = segment;
    this.work = work;
    this.area = area;
    this.rows = rows;
    int estimand = world.byPrevalence ? 1 : 0;
    onHealthy = rows.newState(estimand);
    onIll = rows.newState(estimand);
    onArea = area ? rows.newState(estimand) : new double[0];
  }

  /** Moves to the end of the segment and writes each row's influence on the curve there. */
  void advance(double[] influence) {
    for (int j = segment.first; j < segment.end; j++) {
      work.healthyBefore[j - segment.first] = healthy;
      work.illBefore[j - segment.first] = ill;
      double fallen = healthy * world.illness(j);
      healthy = (healthy - fallen) * (1 - world.healthyDeath(j));
      ill = (ill + fallen) * (1 - world.illDeath(j));
    }
    // In this order each update reads only values that are still those of the segment's start.
    if (area) {
      update(onArea, 1, sweepBack(0, 0, 1));
    }
    if (!world.byPrevalence) {
      update(onIll, 0, sweepBack(0, 1, 0));
    }
    update(onHealthy, 0, sweepBack(1, 0, 0));
    for (int z = 0, at = 0; z < 2; z++) {
      int from = rows.first[z];
      int count = rows.end[z] - from;
      if (area) {
        System.arraycopy(onArea, from, influence, at, count);
      } else {
        for (int i = 0; i < count; i++) {
          influence[at + i] = -onHealthy[from + i] - onIll[from + i];
        }
      }
      influence[at] *= rows.firstFactor(z);
      at += count;
    }
  }

  /** Fills the workspace with the derivatives of a combination of the states at the end. */
  private Carry sweepBack(double healthyPart, double illPart, double areaPart) {
    double[] times = segment.cohort.times();
    ArmRates source = world.illnessRates;
    ArmRates deaths = world.deathRates;
    double viaHealthy = healthyPart;
    double viaIll = illPart;
    double later = segment.endTime;
    for (int z = 0; z < 2; z++) {
      work.stayingHealthy[z][segment.end - segment.first] = 0;
      work.stayingIll[z][segment.end - segment.first] = 0;
    }
    for (int j = segment.end - 1; j >= segment.first; j--) {
      int at = j - segment.first;
      viaHealthy -= areaPart * (later - times[j]);
      viaIll -= areaPart * (later - times[j]);
      later = times[j];
      double mass = work.healthyBefore[at];
      double illness = world.illness(j);
      double ifHealthy = viaHealthy * (1 - world.healthyDeath(j));
      double ifIll = viaIll * (1 - world.illDeath(j));
      for (int z = 0; z < 2; z++) {
        work.stayingHealthy[z][at] = work.stayingHealthy[z][at + 1];
        work.stayingIll[z][at] = work.stayingIll[z][at + 1];
      }
      double byHealthyDeath = -viaHealthy * mass * (1 - illness);
      double byIllDeath = -viaIll * (work.illBefore[at] + mass * illness);
      if (world.byPrevalence) {
        double prevalence = source.prevalence[j];
        double byPrevalence = byHealthyDeath * (deaths.illDeath[j] - deaths.healthyDeath[j]);
        double perSubject = share(byPrevalence, source.healthy[j] + source.ill[j]);
        work.stayingHealthy[world.illnessArm][at] -= perSubject * prevalence;
        work.stayingIll[world.illnessArm][at] += perSubject * (1 - prevalence);
        work.illness[at] = 0;
        byIllDeath = byHealthyDeath * prevalence;
        byHealthyDeath *= 1 - prevalence;
      } else {
        double perSubject = share(mass * (ifIll - ifHealthy), source.susceptible[j]);
        work.stayingHealthy[world.illnessArm][at] -= perSubject * illness;
        work.illness[at] = perSubject * (1 - illness);
      }
      work.healthyDeath[at] = share(byHealthyDeath, deaths.healthy[j]);
      work.illDeath[at] = share(byIllDeath, deaths.ill[j]);
      work.stayingHealthy[world.deathArm][at] -= work.healthyDeath[at] * deaths.healthyDeath[j];
      work.stayingIll[world.deathArm][at] -= work.illDeath[at] * deaths.illDeath[j];
      viaHealthy = (1 - illness) * ifHealthy + illness * ifIll;
      viaIll = ifIll;
    }
    double opening = areaPart * (later - segment.startTime);
    return new Carry(viaHealthy - opening, viaIll - opening);
  }

  /** Carries old influence forward, adds that of staying put, and corrects it for who moved. */
  private void update(double[] target, double kept, Carry carry) {
    double[] healthyWeight = rows.healthyWeight;
    double[] illWeight = rows.illWeight;
    for (int z = 0; z < 2; z++) {
      if (z != world.illnessArm && z != world.deathArm) {
        continue;
      }
      int from = rows.first[z];
      int to = rows.end[z];
      double viaHealthy = carry.healthy();
      double viaIll = carry.ill();
      for (int i = from; i < to; i++) {
        target[i] = kept * target[i] + viaHealthy * onHealthy[i] + viaIll * onIll[i];
      }
      double stayingHealthy = work.stayingHealthy[z][0];
      double stayingIll = work.stayingIll[z][0];
      for (int i = from; i < to; i++) {
        target[i] += stayingHealthy * healthyWeight[i] + stayingIll * illWeight[i];
      }
    }
    addIllnesses(target);
    addExits(target);
  }

  private void addIllnesses(double[] target) {
    Cohort cohort = segment.cohort;
    HorizonSegment.RankOrder order = segment.illnesses;
    for (int k = order.start()[segment.first]; k < order.start()[segment.end]; k++) {
      int i = order.subjects()[k];
      if (!cohort.illness().seen()[i]) {
        continue;
      }
      int z = cohort.arm()[i];
      int at = cohort.illness().rank()[i] - segment.first;
      double event = z == world.illnessArm ? work.illness[at] : 0;
      target[rows.of[i]] +=
          segment.weights[i] * (event + work.stayingIll[z][at] - work.stayingHealthy[z][at]);
    }
  }

  private void addExits(double[] target) {
    Cohort cohort = segment.cohort;
    HorizonSegment.RankOrder order = segment.exits;
    for (int k = order.start()[segment.first]; k < order.start()[segment.end]; k++) {
      int i = order.subjects()[k];
      int z = cohort.arm()[i];
      int at = cohort.death().rank()[i] - segment.first;
      boolean wasIll = cohort.illness().seen()[i];
      double[] staying = wasIll ? work.stayingIll[z] : work.stayingHealthy[z];
      double[] dying = wasIll ? work.illDeath : work.healthyDeath;
      double event = z == world.deathArm && cohort.death().seen()[i] ? dying[at] : 0;
      target[rows.of[i]] += segment.weights[i] * (event - staying[at + 1]);
    }
  }
}
