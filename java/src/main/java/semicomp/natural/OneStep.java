package semicomp.natural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import semicomp.cohort.Causes;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.cohort.RiskSets;
import semicomp.multistate.AalenJohansen;
import semicomp.multistate.Accuracy;
import semicomp.multistate.Estimands;
import semicomp.multistate.FittedModel;
import semicomp.multistate.Flows;
import semicomp.multistate.ForwardPass;
import semicomp.multistate.Horizons;
import semicomp.multistate.IllnessDeathStates;
import semicomp.multistate.Regime;
import semicomp.multistate.Rows;
import semicomp.multistate.Steps;
import semicomp.multistate.Worlds;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;

/**
 * The one-step estimator of the natural effects (docs/methods.md, section 7). Each subject is
 * carried through the working models' worlds, through their own arm as it is observed, and through
 * corrected worlds in which their residuals move mass too.
 */
final class OneStep {

  /** Subjects times steps up to which no jumps are merged, as a multiple of an average's. */
  private static final double PLAIN = 50;

  /** The weights change fastest while few events have happened, so runs are short then. */
  private static final double GROWTH = 0.1;

  private final List<Regime> corrected;
  private final List<Regime> modelled;
  private final List<Regime> observed;
  private final Horizons horizons;
  private final int size;
  private final int transitions;
  private final int perArm;
  private final List<Batch> batches = new ArrayList<>();

  /** A weight is cut at this multiple of the usual one. */
  private final double cut;

  /** By hazard: the sums of its finite jumps before each one. */
  private final double[][] cumulative;

  /** By hazard, a world that follows it, and jump: the weight without covariates. */
  private final double[][][] usual;

  /**
   * By transition and subject: their first jump at risk, and the last doubled, plus 1 for an event.
   */
  private final int[][] spans;

  /** The flows of one hazard, in the worlds that follow it and in the arm as observed. */
  private record Route(
      List<Flows.Flow> modelled, List<Flows.Flow> corrected, Flows.Flow observed) {}

  /**
   * What is estimated, and from whom; the balanced weights are over each subject's chance of their
   * arm.
   */
  record Request(
      Cohort cohort,
      Levels levels,
      double[] weights,
      double[] balanced,
      Horizons horizons,
      Worlds worlds,
      Accuracy accuracy) {}

  /** Without an outcome there are no corrected worlds, and only the weights are followed. */
  OneStep(
      WorkingModels models,
      double[] coefficients,
      Request request,
      Optional<IllnessDeathStates.Outcome> outcome) {
    horizons = request.horizons();
    Causes causes = models.causes;
    transitions = models.transitions;
    perArm = models.perArm;
    corrected = request.worlds().map(world -> IllnessDeathStates.world(world, causes));
    modelled = request.worlds().map(world -> IllnessDeathStates.world(world, causes));
    int arms = models.arms;
    observed =
        IntStream.range(0, arms).mapToObj(z -> IllnessDeathStates.observed(z, causes)).toList();
    size = request.weights().length;
    cut = Math.sqrt(size);
    FittedModel plain = models.pooled.fit(request.weights()).model();
    FittedModel model = models.hazards(plain, coefficients, request.weights());
    cumulative = new double[arms * perArm][];
    usual = new double[cumulative.length][][];
    spans = new int[2 * transitions][size];
    for (int h = 0; h < cumulative.length; h++) {
      if (h % perArm < transitions) {
        index(h, model.hazards().get(h).fitted().jumps(), models.pooled);
      }
    }
    Estimands none = new Estimands(List.of(), new double[model.states().states()]);
    Estimands estimands =
        outcome.map(own -> new Estimands(corrected, own.byState(causes))).orElse(none);
    List<Flows> flows =
        observed.stream()
            .map(
                own ->
                    new Flows(
                        model,
                        estimands,
                        Stream.concat(modelled.stream(), Stream.of(own)).toList(),
                        0))
            .toList();
    Flows pooled =
        new Flows(plain, none, Stream.concat(modelled.stream(), observed.stream()).toList(), 0);
    int[][] groups = groups(request, arms);
    for (int level = 0; level < request.levels().count(); level++) {
      double[] totals =
          Arrays.stream(groups, arms * level, arms * (level + 1))
              .mapToDouble(group -> Vectors.sum(Vectors.select(request.weights(), group)))
              .toArray();
      noteUsual(plain, pooled, level, totals);
      Steps steps = Steps.of(model, level, horizons);
      Accuracy accuracy = request.accuracy();
      if (!accuracy.plain(size / PLAIN, steps.count())) {
        steps = steps.merged((int) Math.min(1e6, 0.15 / Math.sqrt(accuracy.tolerance())), GROWTH);
      }
      for (int arm = 0; arm < arms; arm++) {
        int[] group = groups[arms * level + arm];
        List<Route> routes = routes(flows.get(arm), arm);
        for (int from = 0; from < group.length; from += Rows.BATCH) {
          int[] subjects =
              Arrays.copyOfRange(group, from, Math.min(group.length, from + Rows.BATCH));
          double[] inverse = Vectors.select(request.balanced(), subjects);
          Arrays.setAll(inverse, k -> inverse[k] / request.weights()[subjects[k]]);
          Rows rows = model.rows(Vectors.select(models.covariates, subjects), inverse);
          batches.add(
              new Batch(
                  subjects,
                  arm,
                  inverse,
                  steps,
                  routes,
                  new ForwardPass(flows.get(arm), steps, rows, horizons)));
        }
      }
    }
  }

  private void index(int hazard, double[] jumps, AalenJohansen pooled) {
    cumulative[hazard] = new double[jumps.length + 1];
    for (int j = 0; j < jumps.length; j++) {
      cumulative[hazard][j + 1] =
          cumulative[hazard][j] + (Double.isFinite(jumps[j]) ? jumps[j] : 0);
    }

    usual[hazard] = new double[modelled.size()][];
    RiskSets sets = pooled.sets(hazard);
    int[] subjects = pooled.subjects(hazard);
    int at = 2 * (hazard % perArm);
    for (int r = 0; r < subjects.length; r++) {
      spans[at][subjects[r]] = sets.firstTime(r);
      spans[at + 1][subjects[r]] = 2 * (sets.lastTime(r) + 1) + (sets.spells().event()[r] ? 1 : 0);
    }
  }

  /** By level and arm, those who have weight. The ill come last, so that batches leave together. */
  private static int[][] groups(Request request, int arms) {
    Cohort cohort = request.cohort();
    IntStream.Builder[] groups = new IntStream.Builder[arms * request.levels().count()];
    Arrays.setAll(groups, g -> IntStream.builder());
    int[] order = cohort.death().subjectsByRank();
    for (boolean ill : new boolean[] {false, true}) {
      Arrays.stream(order)
          .filter(i -> cohort.illness().seen()[i] == ill && request.weights()[i] > 0)
          .forEach(i -> groups[arms * request.levels().of()[i] + cohort.arm()[i]].add(i));
    }
    return Arrays.stream(groups).map(group -> group.build().toArray()).toArray(int[][]::new);
  }

  /** One for each of an arm's transitions. */
  private List<Route> routes(Flows flows, int arm) {
    return IntStream.range(0, transitions)
        .mapToObj(
            process -> {
              int h = arm * perArm + process;
              Function<List<Regime>, List<Flows.Flow>> following =
                  worlds -> worlds.stream().flatMap(world -> flows.of(world, h).stream()).toList();
              return new Route(
                  following.apply(modelled),
                  following.apply(corrected),
                  flows.of(observed.get(arm), h).orElseThrow());
            })
        .toList();
  }

  private void noteUsual(FittedModel plain, Flows flows, int level, double[] totals) {
    Steps steps = Steps.of(plain, level, horizons);
    ForwardPass pass =
        new ForwardPass(flows, steps, plain.rows(new double[0][], new double[1]), horizons);
    List<List<Route>> routes =
        IntStream.range(0, totals.length).mapToObj(arm -> routes(flows, arm)).toList();
    while (pass.next() < steps.count()) {
      pass.look();
      for (int e = steps.start(pass.next()); e < steps.start(pass.next() + 1); e++) {
        int arm = steps.hazard(e) / perArm;
        int process = steps.hazard(e) % perArm;
        for (int other = 0;
            process < transitions && other < routes.get(arm).get(process).modelled.size();
            other++) {
          Route route = routes.get(arm).get(process);
          if (usual[steps.hazard(e)][other] == null) {
            usual[steps.hazard(e)][other] = new double[cumulative[steps.hazard(e)].length];
          }
          double seen = pass.mass(route.observed)[0] * totals[arm] / Vectors.sum(totals);
          double weight = Vectors.ratio(pass.mass(route.modelled.get(other))[0], seen);
          Arrays.fill(usual[steps.hazard(e)][other], steps.first(e), steps.last(e), weight);
        }
      }
      pass.take();
    }
  }

  /** By world, each subject's value at the next horizon. */
  double[][] values(int horizon, Parallel parallel) {
    double[][] values = new double[corrected.size()][size];
    parallel.each(
        batches.size(),
        b -> {
          Batch batch = batches.get(b);
          batch.advance(horizon, false);
          for (int world = 0; world < values.length; world++) {
            batch.write(batch.pass.values(corrected.get(world), horizon), values[world]);
          }
        });
    return values;
  }

  /** By subject: the largest weight over the usual one, and the first time at which it is cut. */
  double[][] extremes(Parallel parallel) {
    double[][] extremes = {new double[size], Vectors.filled(size, Double.POSITIVE_INFINITY)};
    parallel.each(
        batches.size(),
        b -> {
          Batch batch = batches.get(b);
          batch.advance(0, true);
          batch.write(batch.largest, extremes[0]);
          batch.write(batch.firstCut, extremes[1]);
        });
    return extremes;
  }

  /** Some subjects of one level and arm. */
  private final class Batch {
    final ForwardPass pass;
    double[] largest = new double[0];
    double[] firstCut = new double[0];
    private final int[] subjects;
    private final int arm;
    private final double[] inverseChances;
    private final Steps steps;
    private final List<Route> routes;

    /** By transition, the jump after the last at which any of them is at risk. */
    private final int[] ends = new int[transitions];

    Batch(
        int[] subjects,
        int arm,
        double[] inverseChances,
        Steps steps,
        List<Route> routes,
        ForwardPass pass) {
      this.subjects = subjects;
      this.arm = arm;
      this.inverseChances = inverseChances;
      this.steps = steps;
      this.routes = routes;
      this.pass = pass;
      Arrays.setAll(
          ends, p -> Arrays.stream(subjects).map(i -> spans[2 * p + 1][i] / 2).max().orElse(0));
    }

    void write(double[] own, double[] all) {
      IntStream.range(0, subjects.length).forEach(k -> all[subjects[k]] = own[k]);
    }

    /** If only the weights are watched, it stops when nobody is at risk any more. */
    void advance(int horizon, boolean watches) {
      largest = new double[watches ? subjects.length : 0];
      firstCut = Vectors.filled(largest.length, Double.POSITIVE_INFINITY);
      int[][] own =
          Arrays.stream(spans)
              .map(span -> Arrays.stream(subjects).map(i -> span[i]).toArray())
              .toArray(int[][]::new);
      double[] residuals = new double[subjects.length];
      double[][][] moved =
          routes.stream()
              .map(route -> new double[route.modelled.size()][subjects.length])
              .toArray(double[][][]::new);
      int[] jumps = new int[transitions];
      int last = watches ? lastStepAtRisk() + 1 : steps.end(horizon);
      while (pass.next() < last) {
        pass.look();
        Arrays.fill(jumps, -1);
        for (int e = steps.start(pass.next()); e < steps.start(pass.next() + 1); e++) {
          int p = atRisk(e);
          if (p >= 0) {
            jumps[p] = e;
            residuals(e, routes.get(p), own[2 * p], own[2 * p + 1], residuals);
            for (int other = 0; other < moved[p].length; other++) {
              weigh(e, routes.get(p), other, residuals, moved[p][other]);
            }
          }
        }
        pass.take();
        for (int p = 0; p < transitions; p++) {
          for (int other = 0; jumps[p] >= 0 && other < routes.get(p).corrected.size(); other++) {
            pass.transfer(
                routes.get(p).corrected.get(other), moved[p][other], steps.time(jumps[p]));
          }
        }
      }
    }

    /** A jump's transition if any of these subjects may be at risk of it, else -1. */
    private int atRisk(int jump) {
      int p = steps.hazard(jump) - arm * perArm;
      return p >= 0 && p < transitions && steps.first(jump) < ends[p] ? p : -1;
    }

    private int lastStepAtRisk() {
      int step = steps.count() - 1;
      while (step >= 0
          && IntStream.range(steps.start(step), steps.start(step + 1))
              .allMatch(e -> atRisk(e) < 0)) {
        step--;
      }
      return step;
    }

    /** Each subject's event less the share, or less their own hazard over a merged jump. */
    private void residuals(int jump, Route route, int[] firsts, int[] lasts, double[] residuals) {
      int from = steps.first(jump);
      int to = steps.last(jump);
      double[] sums = cumulative[steps.hazard(jump)];
      double[] ratios = pass.ratios(steps.hazard(jump));
      double[] shares = pass.share(route.observed);
      for (int k = 0; k < residuals.length; k++) {
        int first = Math.max(from, firsts[k]);
        int last = Math.min(to, lasts[k] >> 1);
        residuals[k] =
            first >= last
                ? 0
                : (lasts[k] == 2 * last + 1 ? 1 : 0)
                    - (to == from + 1 ? shares[k] : ratios[k] * (sums[last] - sums[first]));
      }
    }

    /** Each residual times how many of a world's subjects in the state its own stands for. */
    private void weigh(int jump, Route route, int other, double[] residuals, double[] moved) {
      double[] plain = usual[steps.hazard(jump)][other];
      double typical = Math.max(plain[steps.first(jump)], plain[steps.last(jump) - 1]);
      double most = cut * typical;
      double[] masses = pass.mass(route.modelled.get(other));
      double[] seen = pass.mass(route.observed);
      for (int k = 0; k < moved.length; k++) {
        moved[k] =
            residuals[k]
                * Math.min(most, masses[k] * inverseChances[k] / (seen[k] + Double.MIN_NORMAL));
      }
      for (int k = 0; k < largest.length && typical > 0; k++) {
        double weight = masses[k] * inverseChances[k];
        if (weight > largest[k] * typical * seen[k] && residuals[k] != 0) {
          largest[k] = Math.min(Double.MAX_VALUE, weight / (seen[k] + Double.MIN_NORMAL) / typical);
          firstCut[k] = largest[k] > cut ? Math.min(firstCut[k], steps.time(jump)) : firstCut[k];
        }
      }
    }
  }
}
