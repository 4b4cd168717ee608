package semicomp.bridge;

import java.util.Arrays;
import semicomp.inference.Bootstrap;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.natural.LogRank;
import semicomp.numeric.Status;
import semicomp.survival.Cohort;

/** Sends a request to its method, and runs the tasks that all methods share. */
final class Tasks {
  private Tasks() {}

  static Result run(Request request, Workers workers) {
    String task = request.text("task");
    return switch (task) {
      case "fit" -> method(request).fit(workers);
      case "refit" -> refit(request, workers);
      case "evaluate" -> evaluate(request, workers);
      case "pathways" -> pathways(request);
      default -> method(request).other(task, workers);
    };
  }

  private static Method method(Request request) {
    String name = request.text("method");
    return switch (name) {
      case "natural" -> new NaturalMethod(request);
      case "interventional" -> new InterventionalMethod(request);
      case "strata" -> new StrataMethod(request);
      case "aft" -> new AftMethod(request);
      case "cox" -> new CoxMethod(request);
      default -> throw Method.unknown(name);
    };
  }

  private static Result refit(Request request, Workers workers) {
    int[] replicates = request.integers("replicates");
    Bootstrap bootstrap = request.bootstrap();
    Method.Refitter refitter = method(request).refitter(request.doubles("parameters"));
    int[] arm = request.arm();
    int arms = armsPresent(arm, request.weights());
    return Result.of(
        workers.map(
            replicates.length,
            k -> {
              double[] weights = bootstrap.weights(replicates[k]);
              Estimate estimate = refitter.refit(weights);
              // Resampling clusters that span the arms can leave an arm with nobody in it.
              return armsPresent(arm, weights) == arms
                  ? estimate
                  : new Estimate(estimate.coefficients(), estimate.parameters(), Status.STALLED);
            }));
  }

  private static int armsPresent(int[] arm, double[] weights) {
    int bits = 0;
    for (int i = 0; i < arm.length; i++) {
      bits |= weights[i] > 0 ? 1 << arm[i] : 0;
    }
    return bits;
  }

  /** Evaluates the full-data estimate, or the replicates if the request names any. */
  private static Result evaluate(Request request, Workers workers) {
    Method.Evaluator evaluator = method(request).evaluator(request.text("quantity"));
    if (!request.has("replicates")) {
      double[] values = evaluator.at(request.doubles("parameters"), request.weights());
      return new Result().with("values", values);
    }
    int[] replicates = request.integers("replicates");
    double[] all = request.doubles("replicate_parameters");
    int length = all.length / replicates.length;
    Bootstrap bootstrap = request.bootstrap();
    return new Result()
        .withColumns(
            "values",
            workers.map(
                replicates.length,
                k ->
                    evaluator.at(
                        Arrays.copyOfRange(all, k * length, (k + 1) * length),
                        bootstrap.weights(replicates[k]))));
  }

  private static Result pathways(Request request) {
    Cohort cohort = request.cohort();
    double[] statistics =
        Arrays.stream(cohort.transitions())
            .map(spells -> new LogRank(spells, cohort.arm(), request.weights()))
            .mapToDouble(
                test -> request.flag("robust") ? test.robust(request.clusters()) : test.classical())
            .toArray();
    return new Result().with("statistic", statistics);
  }
}
