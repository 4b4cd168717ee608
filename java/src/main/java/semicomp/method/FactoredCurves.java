package semicomp.method;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import semicomp.inference.RandomStream;
import semicomp.inference.Workers;
import semicomp.numeric.Vectors;

/**
 * Some curves, vectors whose outer products add up to their covariance, and their curvature along
 * those.
 */
public record FactoredCurves(
    double[] values, List<double[]> factors, Supplier<BandCurvature> curvature) {
  private record Multipliers(int draws) {}

  /** The curves, and the covariance of each value with every world at its time and row. */
  public Result covariance(Inputs inputs) {
    int times = inputs.horizons().size();
    int worlds = inputs.worlds().size();
    return Result.values(values)
        .withColumns(
            "covariance",
            IntStream.range(0, worlds).boxed().toList(),
            world -> {
              double[] sums = new double[values.length];
              for (double[] factor : factors) {
                for (int a = 0; a < sums.length; a++) {
                  sums[a] += factor[a] * factor[a + (world - a / times % worlds) * times];
                }
              }
              return sums;
            });
  }

  /** Normal draws with that covariance, and the curvature of any pairs that the request names. */
  public Result draws(Inputs inputs, Workers workers) {
    List<double[]> draws =
        workers.map(
            inputs.options(Multipliers.class).draws(),
            k -> {
              RandomStream random = new RandomStream(inputs.settings().seed(), -1 - k);
              double[] draw = new double[values.length];
              factors.forEach(factor -> Vectors.addScaled(draw, random.normal(), factor));
              return draw;
            });
    Result result = new Result().withColumns("values", draws, draw -> draw);
    if (inputs.has("curved")) {
      int times = inputs.horizons().size();
      result.with("curvature", curvature.get().of(inputs.integers("curved"), factors, times));
    }
    return result;
  }
}
