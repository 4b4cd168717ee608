package semicomp.frailty;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.interpolation.HermiteInterpolator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** The likelihood limits of a frailty's variance, from cubics between the knots of its profile. */
public final class ProfileLimits {
  private ProfileLimits() {}

  /**
   * The lowest and highest variance whose log-likelihood is within a drop of the highest.
   *
   * @param knots ascending; each holds a variance, its log-likelihood and the slope there
   */
  public static double[] of(double[][] knots, double drop) {
    double floor = Arrays.stream(knots).mapToDouble(knot -> knot[1]).max().orElseThrow() - drop;
    int[] inside = IntStream.range(0, knots.length).filter(k -> knots[k][1] >= floor).toArray();
    int first = inside[0];
    int last = inside[inside.length - 1];
    return new double[] {
      first == 0 ? 0 : crossing(knots[first - 1], knots[first], floor),
      last == knots.length - 1
          ? Double.POSITIVE_INFINITY
          : crossing(knots[last], knots[last + 1], floor)
    };
  }

  /** On the scale of log(1 + variance), where a profile is closer to a cubic. */
  private static double crossing(double[] left, double[] right, double floor) {
    HermiteInterpolator cubic = new HermiteInterpolator();
    for (double[] knot : List.of(left, right)) {
      cubic.addSamplePoint(
          Math.log1p(knot[0]),
          new double[] {knot[1] - floor},
          new double[] {knot[2] * (1 + knot[0])});
    }
    return Math.expm1(
        new BrentSolver(1e-10)
            .solve(200, at -> cubic.value(at)[0], Math.log1p(left[0]), Math.log1p(right[0])));
  }
}
