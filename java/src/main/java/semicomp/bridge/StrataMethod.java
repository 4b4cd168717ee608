package semicomp.bridge;

import java.util.List;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;
import semicomp.strata.Monotonicity;
import semicomp.strata.StrataCurves;
import semicomp.strata.StrataModel;
import semicomp.strata.StrataSearch;
import semicomp.strata.StrataSearch.Maximum;

/** The calls behind {@code scr_strata()}. */
final class StrataMethod implements Method {
  private final Request request;

  StrataMethod(Request request) {
    this.request = request;
  }

  private StrataModel model() {
    return new StrataModel(
        request.cohort(),
        request.covariates(),
        request.weights(),
        request.number("precision"),
        request.convergence());
  }

  @Override
  public Result fit(Workers workers) {
    List<Maximum> maxima =
        request.has("init")
            ? List.of(
                new Maximum(
                    model().fromCoefficients(request.weights(), request.doubles("init")), 1))
            : StrataSearch.run(model(), request.weights(), request.integer("starts"), workers);
    StrataModel.Climb best = maxima.get(0).climb();
    return Result.of(best.estimate())
        .with("log_likelihood", best.logLikelihood())
        .with("runaway", best.runaway())
        .withColumns("maxima", maxima.stream().map(StrataMethod::describe).toList())
        .withColumns(
            "rivals",
            maxima.stream()
                .skip(1)
                .filter(m -> m.climb().objective() > best.objective() - Solution.NEAR)
                .map(m -> m.climb().estimate().parameters())
                .toList());
  }

  private static double[] describe(Maximum maximum) {
    StrataModel.Climb climb = maximum.climb();
    double[] facts = {
      climb.logLikelihood(), climb.objective(), maximum.starts(), climb.estimate().status().code()
    };
    return Vectors.join(facts, climb.estimate().coefficients());
  }

  @Override
  public Refitter refitter(double[] parameters) {
    StrataModel model = model();
    List<double[]> rivals = List.of(request.columns("rivals", parameters.length));
    return weights -> model.refit(weights, parameters, request.flag("searched"), rivals);
  }

  @Override
  public Evaluator evaluator(String quantity) {
    return Method.evaluator(request, quantity, new StrataCurves(request.cohort()));
  }

  @Override
  public Result other(String task, Workers workers) {
    if (task.equals("checks")) {
      Monotonicity check = Monotonicity.of(request.cohort(), request.weights(), request.clusters());
      return new Result()
          .with("time", check.time())
          .with("incidence", check.control(), check.treated())
          .with("variance", check.variance());
    }
    double[] parameters = request.doubles("parameters");
    double[][] x = request.newColumns("new_x");
    double[][] values =
        switch (task) {
          case "membership" -> StrataCurves.membership(parameters, x, request.integer("new_rows"));
          case "posterior" ->
              new StrataCurves(request.cohort())
                  .posterior(parameters, x, request.integers("new_arm"), request.outcomes());
          default -> throw Method.unknown(task);
        };
    return new Result().with("values", Vectors.join(values));
  }
}
