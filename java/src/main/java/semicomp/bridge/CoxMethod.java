package semicomp.bridge;

import java.util.Arrays;
import semicomp.cox.CoxIllnessDeath;
import semicomp.cox.CoxVariance;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.survival.CoxSystem;
import semicomp.survival.Ties;

/** The calls behind {@code scr_cox()}. */
final class CoxMethod implements Method {
  private final Request request;
  private final CoxIllnessDeath cox;

  CoxMethod(Request request) {
    this.request = request;
    cox = new CoxIllnessDeath(request.cohort());
  }

  private CoxSystem system() {
    return cox.system(
        request.transitionCovariates(), request.flag("frailty"), request.convergence());
  }

  private CoxVariance variance(CoxSystem system, CoxSystem.Parameters parameters) {
    return new CoxVariance(system.models(), parameters, request.weights(), request.sandwich());
  }

  private Estimate estimate(CoxSystem.Fit fit) {
    double[] variance =
        request.flag("frailty") ? new double[] {fit.parameters().variance()} : new double[0];
    return new Estimate(
        Vectors.join(fit.coefficients(), variance), fit.parameters().pack(), fit.status());
  }

  @Override
  public Result fit(Workers workers) {
    CoxSystem system = system();
    CoxSystem.Survey survey = system.survey(request.weights());
    CoxSystem.Fit fit = survey.maxima().get(0);
    Estimate estimate = estimate(fit);
    int size = estimate.coefficients().length;
    double[] covariance =
        fit.status() == Status.CONVERGED
            ? variance(system, fit.parameters()).covariance(size)
            : Vectors.filled(size * size, Double.NaN);
    return Result.ofSolutions(
            survey.maxima().stream()
                .map(m -> new Solution(estimate(m), m.logLikelihood()))
                .toList())
        .withColumns(
            "profile",
            survey.profile().stream()
                .map(knot -> new double[] {knot.variance(), knot.logLikelihood(), knot.slope()})
                .toList())
        .with("independent", fit.independent())
        .with("covariance", covariance);
  }

  @Override
  public Refitter refitter(double[] parameters) {
    CoxSystem system = system();
    CoxSystem.Parameters start = CoxSystem.Parameters.unpack(parameters);
    return weights -> estimate(system.fit(weights, start));
  }

  @Override
  public Evaluator evaluator(String quantity) {
    return (parameters, weights) -> cox.baselines(parameters, request.doubles("at"));
  }

  @Override
  public Result other(String task, Workers workers) {
    double[] parameters = request.doubles("parameters");
    if (!task.equals("baseline_variance")) {
      return new Predictions(request, cox.model(parameters)).run(task);
    }
    CoxVariance variance = variance(system(), CoxSystem.Parameters.unpack(parameters));
    double[] times = request.doubles("at");
    double[] values = new double[3 * times.length];
    Arrays.setAll(
        values,
        at ->
            variance.baselineVariance(
                at / times.length,
                Ties.countThrough(cox.eventTimes(at / times.length), times[at % times.length])));
    return new Result().with("values", values);
  }
}
