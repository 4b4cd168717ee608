package semicomp.method;

import java.util.Arrays;
import java.util.function.Function;
import semicomp.inference.Perturbations;
import semicomp.inference.Workers;
import semicomp.prediction.NewRows;

/** The variances of predictions by the delta method, laid out as the predictions are. */
public final class PredictionErrors {
  public static final Task<HasPredictionErrors<?>> STATES =
      task("state_variance", Quantity::states);
  public static final Task<HasPredictionErrors<?>> AFTER_ILLNESS =
      task("after_illness_variance", Quantity::afterIllness);

  /** Each time may add moves, so times are taken so many at once. */
  private static final int TIMES = 16;

  private PredictionErrors() {}

  private static Task<HasPredictionErrors<?>> task(
      String name, Function<Inputs, Quantity> quantity) {
    return new Task<>(
        name,
        (method, inputs, workers) -> variances(method, quantity.apply(inputs), inputs, workers));
  }

  private static <P> Result variances(
      HasPredictionErrors<P> method, Quantity quantity, Inputs inputs, Workers workers) {
    P fitted = inputs.fitted(method);
    NewRows rows = inputs.newRows();
    Function<double[], Perturbations<P>> perturber = method.perturbations(fitted, rows);
    double[] all = inputs.doubles("at");
    double[] variances = new double[0];
    for (int first = 0; first < all.length; first += TIMES) {
      double[] times = Arrays.copyOfRange(all, first, Math.min(all.length, first + TIMES));
      Function<P, double[]> function =
          parameters ->
              quantity
                  .values()
                  .apply(some -> method.forecast(parameters, inputs.weights(), some), times);
      double[] here = function.apply(fitted);
      Perturbations<P> perturbations = perturber.apply(quantity.cuts().apply(times));
      double[] sums =
          workers.sum(
              perturbations.count(),
              here.length,
              k ->
                  Arrays.stream(perturbations.slopes(k, function, here)).map(x -> x * x).toArray());
      int series = here.length / times.length;
      variances = first == 0 ? new double[series * all.length] : variances;
      for (int s = 0; s < series; s++) {
        System.arraycopy(sums, s * times.length, variances, s * all.length + first, times.length);
      }
    }
    return Result.values(variances);
  }
}
