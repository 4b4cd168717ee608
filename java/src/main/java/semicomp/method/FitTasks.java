package semicomp.method;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import semicomp.inference.Bootstrap;
import semicomp.inference.Estimate;
import semicomp.inference.Workers;
import semicomp.numeric.Status;

/** Fitting, refitting, and evaluating the results: where parameters are packed and unpacked. */
public final class FitTasks {
  static final Task<Method<?>> FIT =
      new Task<>("fit", (method, inputs, workers) -> fit(method, workers));
  static final Task<Method<?>> REFIT = new Task<>("refit", FitTasks::refit);

  private FitTasks() {}

  private static <P> Result fit(Method<P> method, Workers workers) {
    Result result = new Result();
    return result.withEstimates(List.of(method.fit(workers, result).map(method::pack)));
  }

  private static <P> Result refit(Method<P> method, Inputs inputs, Workers workers) {
    int[] replicates = inputs.integers("replicates");
    Bootstrap bootstrap = inputs.bootstrap();
    Function<double[], Estimate<P>> refitter = method.refitter(inputs.fitted(method));
    int[] arm = inputs.arm();
    int arms = armsPresent(arm, inputs.weights());
    return new Result()
        .withEstimates(
            workers.map(
                replicates.length,
                k -> {
                  double[] weights = bootstrap.weights(replicates[k]);
                  Estimate<double[]> estimate = refitter.apply(weights).map(method::pack);
                  // Resampling clusters that span the arms can leave an arm with nobody in it.
                  return armsPresent(arm, weights) == arms
                      ? estimate
                      : new Estimate<>(
                          estimate.coefficients(), estimate.parameters(), Status.STALLED);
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
  public static <P> Result evaluate(
      Method<P> method, Evaluator<P> evaluator, Inputs inputs, Workers workers) {
    if (!inputs.has("replicates")) {
      return Result.values(evaluator.at(inputs.fitted(method), inputs.weights()));
    }
    int[] replicates = inputs.integers("replicates");
    double[] all = inputs.doubles("replicate_parameters");
    int length = all.length / replicates.length;
    Bootstrap bootstrap = inputs.bootstrap();
    List<double[]> values =
        workers.map(
            replicates.length,
            k ->
                evaluator.at(
                    method.unpack(Arrays.copyOfRange(all, k * length, (k + 1) * length)),
                    bootstrap.weights(replicates[k])));
    return new Result().withColumns("values", values, column -> column);
  }
}
