package semicomp.simulation;

import java.util.List;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.Ties;
import semicomp.inference.RandomStream;
import semicomp.multistate.StateModel;
import semicomp.numeric.Cancellation;

/**
 * Walks subjects through the states of any model (docs/methods.md, section 18). Each way out of a
 * state strikes when its cumulative hazard has gained an exponential draw, and the first is taken.
 *
 * @param visits the times just after which a confounder's level is noted
 */
public record Generator(PathModel model, Enrolment enrolment, double[] visits) {
  /** So many draws of a normal frailty are tried for someone who must be healthy at entry. */
  private static final int TRIES = 10_000;

  /**
   * What is seen of one participant.
   *
   * @param onset the time of illness, or infinity
   * @param cause that of their death, or -1
   * @param changed when the confounder's level first changed, or infinity
   * @param levels that level just after each visit
   */
  public record History(
      Enrolment.Entrant entrant,
      double onset,
      double end,
      int cause,
      double changed,
      int[] levels) {}

  /** So many participants. */
  public List<History> sample(int size, RandomStream random) {
    return IntStream.range(0, size)
        .mapToObj(k -> new Walk(enrolment.draw(k, random), random).history())
        .toList();
  }

  /** One participant on their way. */
  private final class Walk {
    private final Enrolment.Entrant who;
    private final RandomStream random;
    private final List<StateModel.CountingProcess> processes = model.states().processes();
    private double logFrailty;
    private int state;
    private double onset;
    private double now;

    /** At this very time, only the processes of later stages may still act. */
    private int stage;

    Walk(Enrolment.Entrant who, RandomStream random) {
      this.who = who;
      this.random = random;
      onset = who.onset();
      now = who.entry();
      stage = now > 0 ? Integer.MAX_VALUE : -1;
      state = who.level() + (Double.isFinite(onset) ? model.levels() : 0);
    }

    /** From its law among those who have the participant's history at entry. */
    private void drawFrailty() {
      double variance = model.variance().applyAsDouble(who.subject());
      if (variance > 0 && model.gamma()) {
        double shape = 1 / variance + (Double.isFinite(onset) ? 1 : 0);
        logFrailty = random.logGamma(shape) - Math.log(1 / variance + hazardBeforeEntry());
      }
      for (int k = 0; variance > 0 && !model.gamma() && k < TRIES; k++) {
        logFrailty = Math.sqrt(variance) * random.normal();
        if (who.entry() == 0 || random.exponential() > hazardBeforeEntry()) {
          break;
        }
      }
    }

    private double hazardBeforeEntry() {
      double sum = 0;
      for (int p = 0; who.entry() > 0 && p < processes.size(); p++) {
        if (processes.get(p).leaving(0) >= 0) {
          sum += way(p, 0).hazard(0, Math.min(onset, who.entry()));
        } else if (Double.isFinite(onset)) {
          sum += way(p, 0).hazard(onset, who.entry());
        }
      }
      return sum;
    }

    private Way way(int process, int transition) {
      double entered = Double.isFinite(onset) ? onset : 0;
      double predictor =
          model.predictors().of(who.subject(), process, transition, entered)
              + (model.gamma() ? 0 : logFrailty);
      double logRatio = (model.timeRatios() ? 0 : predictor) + (model.gamma() ? logFrailty : 0);
      return new Way(
          model.baselines().of(who.subject(), process),
          Math.exp(logRatio),
          model.timeRatios() ? Math.exp(predictor) : 1,
          processes.get(process).clock() == Clock.RESET ? entered : 0);
    }

    /** When a process would take them out of their state; infinity if it cannot. */
    private double strikes(int p) {
      StateModel.CountingProcess process = processes.get(p);
      int transition = process.leaving(state);
      if (transition < 0) {
        return Double.POSITIVE_INFINITY;
      }
      Way way = way(p, transition);
      boolean inclusive = process.stage() > stage;
      double since = way.clock(now);
      if (process.link() == StateModel.Link.ODDS) {
        // Such a process belongs to one visit, at which the next stage takes whoever is left.
        double odds = way.baseline.next(since, inclusive) * way.ratio;
        return random.exponential() < Math.log1p(odds) && inclusive
            ? now
            : Double.POSITIVE_INFINITY;
      }
      return way.origin
          + way.stretch * way.baseline.reach(since, inclusive, random.exponential() / way.ratio);
    }

    /** Takes the next transition, if it comes before censoring. */
    private boolean moves() {
      double first = Double.POSITIVE_INFINITY;
      int taken = -1;
      for (int p = 0; p < processes.size(); p++) {
        double time = strikes(p);
        if (time < first
            || (time == first
                && taken >= 0
                && processes.get(p).stage() < processes.get(taken).stage())) {
          first = time;
          taken = p;
        }
      }
      if (!(first <= who.end() * (1 + Ties.TOLERANCE / 4))) {
        return false;
      }
      StateModel.CountingProcess process = processes.get(taken);
      state = process.transitions().get(process.leaving(state)).to();
      stage = process.stage();
      now = Math.max(now, first);
      return true;
    }

    History history() {
      Cancellation.check();
      drawFrailty();
      int living = 2 * model.levels();
      int[] levels = IntStream.range(0, visits.length).map(v -> who.level()).toArray();
      double changed = who.level() > 0 ? who.entry() : Double.POSITIVE_INFINITY;
      while (moves()) {
        double time = Math.min(now, who.end());
        if (model.states().absorbs(state)) {
          return new History(who, onset, time, (state - living) / 2, changed, levels);
        }
        if (state < living) {
          onset = state >= model.levels() ? Math.min(onset, time) : onset;
          changed = state % model.levels() != who.level() ? Math.min(changed, time) : changed;
          for (int v = Ties.countBefore(visits, now); v < levels.length; v++) {
            levels[v] = state % model.levels();
          }
        }
      }
      return new History(who, onset, who.end(), -1, changed, levels);
    }
  }

  /**
   * One participant's hazard of one transition.
   *
   * @param stretch their time ratio
   * @param origin where its clock starts
   */
  private record Way(Cumulative baseline, double ratio, double stretch, double origin) {
    double clock(double time) {
      return (time - origin) / stretch;
    }

    double hazard(double from, double to) {
      return ratio * (baseline.at(clock(to), false) - baseline.at(clock(from), true));
    }
  }
}
