package semicomp.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import semicomp.aft.AftDesign;
import semicomp.aft.AftHazard;
import semicomp.aft.AftModel;
import semicomp.aft.AftRivals;
import semicomp.aft.TimeRatioCheck;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.numeric.Status;

/** The calls behind {@code scr_aft()}. */
final class AftMethod implements Method {
  private final Request request;
  private final AftDesign design;
  private final AftModel model;

  AftMethod(Request request) {
    this.request = request;
    design = new AftDesign(request.cohort(), request.transitionCovariates(), request.weights());
    model =
        new AftModel(
            design, request.flag("frailty"), request.numbers("smoothing"), request.convergence());
  }

  @Override
  public Result fit(Workers workers) {
    double[] weights = request.weights();
    Estimate estimate =
        request.has("init") ? model.fit(weights, request.doubles("init")) : model.fit(weights);
    AftModel.Diagnostics diagnostics = model.diagnose(weights, estimate.parameters());
    AftHazard[] hazards = AftHazard.of(design, estimate.parameters(), weights);
    List<Solution> solutions = new ArrayList<>();
    solutions.add(new Solution(estimate, diagnostics.logLikelihood()));
    if (estimate.status() == Status.CONVERGED) {
      for (Estimate rival : new AftRivals(model, weights, estimate.parameters()).find()) {
        solutions.add(
            new Solution(rival, model.diagnose(weights, rival.parameters()).logLikelihood()));
      }
    }
    return Result.ofSolutions(solutions)
        .with("profiles", diagnostics.profiles())
        .with("bandwidths", diagnostics.bandwidths())
        .with("baseline_ends", Arrays.stream(hazards).mapToDouble(AftHazard::end).toArray());
  }

  @Override
  public Refitter refitter(double[] parameters) {
    return weights -> model.refit(weights, parameters, request.flag("staged"));
  }

  @Override
  public Evaluator evaluator(String quantity) {
    double[] times = request.doubles("at");
    return (parameters, weights) ->
        Arrays.stream(AftHazard.of(design, parameters, weights))
            .flatMapToDouble(hazard -> Arrays.stream(hazard.baseline(times)))
            .toArray();
  }

  @Override
  public Result other(String task, Workers workers) {
    if (task.equals("checks")) {
      return new Result()
          .with(
              "statistics",
              TimeRatioCheck.statistics(
                  design, request.doubles("parameters"), request.weights(), request.sandwich()));
    }
    return new Predictions(
            request, AftHazard.model(design, request.doubles("parameters"), request.weights()))
        .run(task);
  }
}
