package semicomp.bridge;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.numeric.Vectors;

/** What goes back to R: named numeric vectors, with matrices by column. */
final class Result {
  private final Map<String, double[]> values = new LinkedHashMap<>();

  /** The coefficients, parameters and status of one estimate after another. */
  static Result of(List<Estimate> estimates) {
    return new Result()
        .withColumns("coefficients", estimates.stream().map(Estimate::coefficients).toList())
        .withColumns("parameters", estimates.stream().map(Estimate::parameters).toList())
        .with("status", estimates.stream().mapToDouble(e -> e.status().code()).toArray());
  }

  static Result of(Estimate estimate) {
    return of(List.of(estimate));
  }

  /** The first solution as the estimate, and the coefficients and log-likelihood of them all. */
  static Result ofSolutions(List<Solution> solutions) {
    return of(solutions.get(0).estimate())
        .with("log_likelihood", solutions.get(0).logLikelihood())
        .withColumns(
            "solutions",
            solutions.stream()
                .map(
                    s ->
                        Vectors.join(new double[] {s.logLikelihood()}, s.estimate().coefficients()))
                .toList());
  }

  Result with(String name, double... vector) {
    values.put(name, vector);
    return this;
  }

  Result withColumns(String name, List<double[]> columns) {
    return with(name, Vectors.join(columns.toArray(new double[0][])));
  }

  String[] names() {
    return values.keySet().toArray(new String[0]);
  }

  /** Hands a vector over and forgets it. */
  double[] take(String name) {
    return values.remove(name);
  }
}
