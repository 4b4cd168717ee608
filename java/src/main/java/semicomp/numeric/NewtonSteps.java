package semicomp.numeric;

import java.util.Arrays;

/**
 * The M-steps of one regression in an EM: a Newton step each. While the coefficients hardly move,
 * nor does the information, so it is kept and a step costs only a gradient.
 */
public final class NewtonSteps {
  /** The information is kept only while no linear predictor has moved this far. */
  private static final double NEAR = 0.25;

  private final ConcaveLikelihood likelihood;
  private final int reuses;
  private Cholesky factor = new Cholesky(new double[0][], 0, new boolean[0]);
  private double[] expandedAt = new double[0];
  private boolean[] heldThen = new boolean[0];
  private int uses;

  /**
   * Steps on a likelihood whose weights may change between them.
   *
   * @param reuses the most further steps that one information serves
   */
  public NewtonSteps(ConcaveLikelihood likelihood, int reuses) {
    this.reuses = reuses;
    uses = reuses;
    this.likelihood = likelihood;
  }

  /**
   * One step uphill, which leaves the likelihood standing at the result.
   *
   * @param precision the inverse variance of a normal prior on each coefficient, or 0 for none
   */
  public double[] from(double[] start, boolean[] held, double precision) {
    double[] point = start.clone();
    double[] gradient = new double[point.length];
    likelihood.moveTo(point);
    if (uses++ < reuses && Arrays.equals(held, heldThen) && isNear(point)) {
      likelihood.gradient(gradient);
      Vectors.addScaled(gradient, -precision, point);
      double[] step = factor.solve(gradient);
      if (Newton.move(likelihood, step) < NEAR) {
        Newton.advance(likelihood, point, step, precision);
        return point;
      }
    }
    double[][] information = new double[point.length][point.length];
    likelihood.derivatives(gradient, information);
    for (int a = 0; a < point.length; a++) {
      gradient[a] -= precision * point[a];
      information[a][a] += precision;
    }
    factor = new Cholesky(information, Newton.FLAT * likelihood.mass(), held);
    expandedAt = start.clone();
    heldThen = held.clone();
    uses = 0;
    Newton.advance(likelihood, point, factor.solve(gradient), precision);
    return point;
  }

  private boolean isNear(double[] point) {
    double[] moved = point.clone();
    Vectors.addScaled(moved, -1, expandedAt);
    return Newton.move(likelihood, moved) < NEAR;
  }
}
