package semicomp.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.EntryConditioning;
import semicomp.frailty.Frailty;
import semicomp.frailty.GammaFrailty;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Cholesky;
import semicomp.numeric.Vectors;
import semicomp.proportional.CoxDesign;
import semicomp.proportional.CoxModel;
import semicomp.proportional.EfronLikelihood;
import semicomp.proportional.ProportionalHazard;

/**
 * Analytic variances for Cox models that may share a frailty, from the observed information for all
 * its parameters with the baseline jumps profiled out. The finite parameters are the standardised
 * coefficients and then a gamma frailty's variance, unless that is fixed or zero.
 */
public final class CoxVariance {
  final JumpInformation jumps;
  private final ProportionalHazard[] fitted;
  private final Optional<Clusters> clusters;
  final int[] offset;

  /** By finite parameter: how the log jumps follow it, with the sign reversed. */
  private final double[][] following;

  /** By finite parameter: each subject's score, once the jumps follow; only for a sandwich. */
  private final double[][] scores;

  private final Cholesky information;

  /** Model-based variances, or sandwich variances over the clusters if there are any. */
  public static CoxVariance of(
      CoxSystem system,
      CoxSystem.Parameters parameters,
      double[] weights,
      Optional<Clusters> clusters) {
    Frailty law = system.family().law().apply(parameters.variance());
    boolean estimated = system.family().estimated() && parameters.variance() > 0;
    if (system.conditioning().isEmpty() || parameters.variance() == 0) {
      int[] events = CoxSystem.eventCounts(system.models(), weights.length);
      return new CoxVariance(
          new JumpInformation(system.models(), parameters, law, weights, events),
          parameters,
          estimated,
          clusters,
          system.efron());
    }
    EntryConditioning copies = system.conditioning().get();
    return new CoxVariance(
        new JumpInformation(
            copies.models(), parameters, law, EntryConditioning.signed(weights), copies.events()),
        parameters,
        estimated,
        clusters.map(
            own ->
                new Clusters(
                    IntStream.concat(Arrays.stream(own.of()), Arrays.stream(own.of())).toArray(),
                    own.count())),
        false);
  }

  private CoxVariance(
      JumpInformation jumps,
      CoxSystem.Parameters parameters,
      boolean estimated,
      Optional<Clusters> clusters,
      boolean efron) {
    this.clusters = clusters;
    this.jumps = jumps;
    CoxModel[] models = jumps.models;
    fitted = parameters.hazards();
    offset = new int[models.length + 1];
    for (int k = 0; k < models.length; k++) {
      offset[k + 1] = offset[k] + models[k].design().width();
    }
    int size = offset[models.length] + (estimated ? 1 : 0);
    following = new double[size][];
    scores = new double[size][];
    double[][] matrix = new double[size][size];
    double[][] slopes = new double[size][];
    for (int k = 0; k < models.length; k++) {
      for (int a = 0; a < models[k].design().width(); a++) {
        Cancellation.check();
        addCoefficient(k, a, slopes, matrix[offset[k] + a]);
      }
      if (efron && EfronLikelihood.tied(models[k].design())) {
        useEfron(k, matrix);
      }
    }
    if (estimated) {
      addVariance(slopes, matrix[size - 1]);
    }
    information =
        new Cholesky(matrix, 1e-11 * Arrays.stream(jumps.events).sum(), new boolean[size]);
  }

  /** Fills a coefficient's row, and keeps the derivative in it of each subject's total hazard. */
  private void addCoefficient(int k, int a, double[][] slopes, double[] row) {
    CoxDesign design = jumps.models[k].design();
    int[] subject = design.sets().spells().subject();
    double[] column = design.columns()[a];
    int at = offset[k] + a;
    double[] slope = new double[jumps.weights.length];
    double[] weighted = new double[subject.length];
    double[] expected = new double[subject.length];
    for (int r = 0; r < subject.length; r++) {
      slope[subject[r]] += jumps.spellHazards[k][r] * column[r];
      weighted[r] = jumps.weights[subject[r]] * jumps.means[subject[r]] * column[r];
      expected[r] = weighted[r] * jumps.spellHazards[k][r];
    }
    for (int b = 0; b <= a; b++) {
      row[offset[k] + b] = Vectors.dot(expected, design.columns()[b]);
    }
    boolean independent = jumps.variance == 0;
    double[] cross = new double[jumps.size()];
    if (!independent) {
      slopes[at] = slope;
      double[] lost = new double[slope.length];
      Arrays.setAll(lost, i -> -jumps.uncertainty[i] * slope[i]);
      cross = jumps.gradient(lost);
      for (int b = 0; b <= at; b++) {
        row[b] += Vectors.dot(lost, slopes[b]);
      }
    }
    jumps.addGradient(k, weighted, cross);
    profileOut(at, independent ? offset[k] : 0, cross, row);
    if (clusters.isPresent()) {
      Arrays.setAll(scores[at], i -> scores[at][i] - jumps.means[i] * slope[i]);
      for (int r : design.sets().eventSpells()) {
        scores[at][subject[r]] += column[r];
      }
    }
  }

  /** Puts Efron's information and scores in the place of one model's. */
  private void useEfron(int k, double[][] matrix) {
    CoxDesign design = jumps.models[k].design();
    EfronLikelihood efron = new EfronLikelihood(design, jumps.likelihoods[k]);
    double[][] block = new double[design.width()][design.width()];
    efron.derivatives(new double[design.width()], block);
    for (int a = 0; a < block.length; a++) {
      System.arraycopy(block[a], 0, matrix[offset[k] + a], offset[k], a + 1);
      if (clusters.isPresent()) {
        double[] own = new double[jumps.weights.length];
        design.sets().spells().addBySubject(efron.scores(a), own);
        Arrays.setAll(own, i -> own[i] / jumps.weights[i]);
        scores[offset[k] + a] = own;
      }
    }
  }

  private void addVariance(double[][] slopes, double[] row) {
    int at = row.length - 1;
    GammaFrailty frailty = new GammaFrailty(jumps.variance);
    double[] mixed = new double[jumps.weights.length];
    for (int i = 0; i < mixed.length; i++) {
      double spread = 1 + jumps.variance * jumps.hazards[i];
      mixed[i] = jumps.weights[i] * (jumps.events[i] - jumps.hazards[i]) / (spread * spread);
      row[at] -= jumps.weights[i] * frailty.curvature(jumps.events[i], jumps.hazards[i]);
    }
    for (int b = 0; b < at; b++) {
      row[b] = Vectors.dot(mixed, slopes[b]);
    }
    profileOut(at, 0, jumps.gradient(mixed), row);
    Frailty.Posterior posterior = new Frailty.Posterior();
    for (int i = 0; clusters.isPresent() && i < mixed.length; i++) {
      frailty.posterior(jumps.events[i], jumps.hazards[i], posterior);
      scores[at][i] += posterior.score;
    }
  }

  /** Takes from a parameter's row, and from its scores, what the jumps explain. */
  private void profileOut(int at, int first, double[] cross, double[] row) {
    following[at] = jumps.solve(cross);
    for (int b = first; b <= at; b++) {
      row[b] -= Vectors.dot(cross, following[b]);
    }
    if (clusters.isPresent()) {
      scores[at] = jumps.scores(following[at]);
      Vectors.scale(scores[at], -1);
    }
  }

  /**
   * Each cluster's weighted total of the given scores plus the finite parameters' along a
   * direction.
   */
  private double[] influence(double[] direction, double[] own) {
    for (int a = 0; a < direction.length; a++) {
      Vectors.addScaled(own, direction[a], scores[a]);
    }
    Vectors.multiply(own, jumps.weights, own, 0, own.length);
    return clusters.orElseThrow().totals(own);
  }

  /** The covariance on the user's scale, padded to the given size; NaN where not identified. */
  public double[] covariance(int size) {
    int count = following.length;
    double[][] inverse = new double[count][];
    double[][] influence = new double[count][];
    double[] unit = Vectors.filled(count, 1);
    for (int k = 0; k < fitted.length; k++) {
      System.arraycopy(
          jumps.models[k].scaling().scale(), 0, unit, offset[k], offset[k + 1] - offset[k]);
    }
    boolean[] dropped = information.dropped();
    double[] covariance = Vectors.filled(size * size, Double.NaN);
    for (int a = 0; a < count; a++) {
      double[] direction = new double[count];
      direction[a] = 1;
      inverse[a] = information.solve(direction);
      influence[a] =
          clusters.isPresent() ? influence(inverse[a], new double[jumps.weights.length]) : null;
      for (int b = 0; b <= a; b++) {
        double entry =
            clusters.isPresent() ? Vectors.dot(influence[a], influence[b]) : inverse[a][b];
        covariance[a * size + b] =
            dropped[a] || dropped[b] ? Double.NaN : entry / (unit[a] * unit[b]);
        covariance[b * size + a] = covariance[a * size + b];
      }
    }
    return covariance;
  }

  /** Some consecutive jumps of one model's baseline, from the first to before the last. */
  public record Run(int model, int from, int to) {}

  /**
   * A linear function of the parameters, with the information's inverse applied.
   *
   * @param byFinite its slopes in the finite parameters, once the jumps follow them
   * @param influence each cluster's; empty unless variances are sandwiches
   */
  private record Solved(
      double[] byFinite, double[] alongJumps, double[] alongFinite, double[] influence) {}

  /** From its slopes in the log jumps, and in the finite parameters; the latter are used up. */
  private Solved solve(double[] byJumps, double[] byFinite) {
    Arrays.setAll(byFinite, a -> byFinite[a] - Vectors.dot(byJumps, following[a]));
    double[] alongJumps = jumps.solve(byJumps);
    double[] alongFinite = information.solve(byFinite);
    return new Solved(
        byFinite,
        alongJumps,
        alongFinite,
        clusters.isPresent() ? influence(alongFinite, jumps.scores(alongJumps)) : new double[0]);
  }

  /** Each cluster's influence on a target with these slopes; the second are used up. */
  double[] influenceOn(double[] byJumps, double[] byFinite) {
    return solve(byJumps, byFinite).influence;
  }

  /** The slopes of a run's total in the log jumps. */
  private double[] slopes(Run run) {
    double[] byJumps = new double[jumps.size()];
    System.arraycopy(
        fitted[run.model].jumps(),
        run.from,
        byJumps,
        jumps.offset[run.model] + run.from,
        run.to - run.from);
    return byJumps;
  }

  /** The variance of a cumulative baseline at covariates zero, over a run of its jumps. */
  public double baselineVariance(int k, int first, int count) {
    double ratio = Math.exp(-Vectors.dot(fitted[k].centre(), fitted[k].coefficients()));
    double[] byJumps = slopes(new Run(k, first, first + count));
    double total = Vectors.sum(byJumps);
    double[] byFinite = new double[following.length];
    for (int a = 0; a < fitted[k].centre().length; a++) {
      byFinite[offset[k] + a] =
          -total * fitted[k].centre()[a] / jumps.models[k].scaling().scale()[a];
    }
    Solved solved = solve(byJumps, byFinite);
    return ratio
        * ratio
        * (clusters.isPresent()
            ? Vectors.dot(solved.influence, solved.influence)
            : Vectors.dot(byJumps, solved.alongJumps) + Vectors.dot(byFinite, solved.alongFinite));
  }

  /** The covariance of the finite parameters and then of the logs of some runs' totals. */
  private double[][] jointCovariance(List<Run> runs) {
    int finite = following.length;
    int size = finite + runs.size();
    double[][] matrix = new double[size][size];
    Solved[] solved = new Solved[size];
    for (int a = 0; a < size; a++) {
      Cancellation.check();
      double[] byFinite = new double[finite];
      double[] byJumps = a < finite ? new double[jumps.size()] : slopes(runs.get(a - finite));
      if (a < finite) {
        byFinite[a] = 1;
      } else {
        Vectors.scale(byJumps, 1 / Math.max(Double.MIN_NORMAL, Vectors.sum(byJumps)));
      }
      Solved own = solve(byJumps, byFinite);
      solved[a] = new Solved(own.byFinite, new double[0], own.alongFinite, own.influence);
      for (int b = 0; b <= a; b++) {
        matrix[a][b] =
            clusters.isPresent()
                ? Vectors.dot(own.influence, solved[b].influence)
                : Vectors.dot(own.alongFinite, solved[b].byFinite)
                    + (b < finite ? 0 : mean(own.alongJumps, runs.get(b - finite)));
      }
    }
    return matrix;
  }

  /** The mean over a run of a value for each jump, weighted by the jumps. */
  private double mean(double[] values, Run run) {
    double[] own = fitted[run.model].jumps();
    double sum = 0;
    double total = Double.MIN_NORMAL;
    for (int j = run.from; j < run.to; j++) {
      sum += own[j] * values[jumps.offset[run.model] + j];
      total += own[j];
    }
    return sum / total;
  }

  /** Moves of the parameters in which each run's jumps keep their proportions. */
  public Perturbations<CoxSystem.Parameters> perturbations(List<Run> runs) {
    double[][] covariance = jointCovariance(runs);
    Cholesky factor = new Cholesky(covariance, 0, new boolean[covariance.length]);
    boolean known =
        Arrays.stream(covariance).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
    return new Perturbations<>(
        covariance.length,
        move -> {
          double[] step = Vectors.filled(covariance.length, known ? 0 : Double.NaN);
          for (int k = 0; k < step.length; k++) {
            if (move[k] != 0) {
              Vectors.addScaled(step, move[k], factor.column(k));
            }
          }
          return moved(step, runs);
        });
  }

  private CoxSystem.Parameters moved(double[] step, List<Run> runs) {
    ProportionalHazard[] hazards = new ProportionalHazard[fitted.length];
    for (int k = 0; k < hazards.length; k++) {
      double[] coefficients =
          jumps.models[k].scaling().toUser(Arrays.copyOfRange(step, offset[k], offset[k + 1]));
      Vectors.addScaled(coefficients, 1, fitted[k].coefficients());
      hazards[k] =
          new ProportionalHazard(
              fitted[k].centre(),
              coefficients,
              fitted[k].jumps().clone(),
              fitted[k].moved().clone());
    }
    for (int r = 0; r < runs.size(); r++) {
      Run run = runs.get(r);
      double factor = Math.exp(step[following.length + r]);
      for (int j = run.from; j < run.to; j++) {
        hazards[run.model].jumps()[j] *= factor;
        hazards[run.model].moving()[j] *= factor;
      }
    }
    boolean estimated = following.length > offset[fitted.length];
    return new CoxSystem.Parameters(
        hazards, jumps.variance + (estimated ? step[following.length - 1] : 0));
  }
}
