package semicomp.bridge;

import semicomp.inference.Bootstrap;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.natural.NaturalEffects;
import semicomp.natural.Propensity;
import semicomp.numeric.Vectors;
import semicomp.survival.Cohort;
import semicomp.survival.EmptyStates;
import semicomp.survival.Horizons;

/** The calls behind {@code scr_natural()}. */
final class NaturalMethod implements Method {
  /** Small enough that a change in the curves is linear in it, to a millionth. */
  private static final double NUDGE = 1e-6;

  private final Request request;
  private final Cohort cohort;
  private final Propensity propensity;

  NaturalMethod(Request request) {
    this.request = request;
    cohort = request.cohort();
    propensity =
        request.has("parameters")
            ? Propensity.restore(request.covariates(), cohort.arm(), request.doubles("parameters"))
            : Propensity.of(request.covariates(), cohort.arm());
  }

  @Override
  public Result fit(Workers workers) {
    Estimate estimate = propensity.fit(request.weights(), request.convergence());
    double[] balanced = propensity.weigh(request.weights(), estimate.parameters());
    return Result.of(estimate)
        .with("unsupported_from", EmptyStates.firstUnsupported(cohort, balanced))
        .with("balanced_weights", balanced);
  }

  @Override
  public Refitter refitter(double[] parameters) {
    return weights -> propensity.refit(weights, parameters, request.convergence());
  }

  @Override
  public Evaluator evaluator(String quantity) {
    Horizons horizons = request.horizons();
    return (parameters, weights) ->
        new NaturalEffects(cohort, propensity, weights, parameters).curves(horizons);
  }

  @Override
  public Result other(String task, Workers workers) {
    double[] parameters = request.doubles("parameters");
    NaturalEffects effects = new NaturalEffects(cohort, propensity, request.weights(), parameters);
    double[] values = effects.curves(request.horizons());
    return switch (task) {
      case "covariance" ->
          new Result()
              .with("values", values)
              .with("covariance", effects.covariance(request.horizons(), request.clusters()));
      case "multipliers" -> multipliers(parameters, values, workers);
      default -> throw Method.unknown(task);
    };
  }

  /**
   * Sums of the influence values times normal multipliers. Each is the curves' derivative along a
   * random change of the weights, which costs one pass however many times are asked for.
   */
  private Result multipliers(double[] parameters, double[] values, Workers workers) {
    Bootstrap bootstrap = request.bootstrap();
    Refitter refitter = refitter(parameters);
    Evaluator curves = evaluator("curves");
    return new Result()
        .withColumns(
            "values",
            workers.map(
                request.integer("draws"),
                k -> {
                  double[] weights = bootstrap.nudged(k + 1, NUDGE);
                  double[] change = curves.at(refitter.refit(weights).parameters(), weights);
                  Vectors.addScaled(change, -1, values);
                  Vectors.scale(change, 1 / NUDGE);
                  return change;
                }));
  }
}
