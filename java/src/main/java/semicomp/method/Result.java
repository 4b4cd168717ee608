package semicomp.method;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import semicomp.inference.Estimate;
import semicomp.numeric.Vectors;

/** What goes back to R: named numeric vectors, with matrices by column. */
public final class Result {
  private final Map<String, double[]> values = new LinkedHashMap<>();

  /** A result whose one vector is named "values". */
  public static Result values(double[] values) {
    return new Result().with("values", values);
  }

  /** Adds a vector. */
  public Result with(String name, double... vector) {
    values.put(name, vector);
    return this;
  }

  /** Adds a matrix with a column for each item. */
  public <T> Result withColumns(String name, List<T> items, Function<T, double[]> column) {
    return with(name, Vectors.join(items.stream().map(column).toArray(double[][]::new)));
  }

  /** Adds a vector with an element for each item. */
  public <T> Result withEach(String name, List<T> items, ToDoubleFunction<T> element) {
    return with(name, items.stream().mapToDouble(element).toArray());
  }

  /** Adds the coefficients, saved parameters and status of one estimate after another. */
  Result withEstimates(List<Estimate<double[]>> estimates) {
    return withColumns("coefficients", estimates, Estimate::coefficients)
        .withColumns("parameters", estimates, Estimate::parameters)
        .withEach("status", estimates, estimate -> estimate.status().code());
  }

  /** The vectors' names. */
  public String[] names() {
    return values.keySet().toArray(new String[0]);
  }

  /** Hands a vector over and forgets it. */
  public double[] take(String name) {
    return values.remove(name);
  }
}
