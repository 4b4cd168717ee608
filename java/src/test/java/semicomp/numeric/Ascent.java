package semicomp.numeric;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import semicomp.Samples;

/** Runs an EM plainly and accelerated, and fails if an accepted point lowers the objective. */
public final class Ascent implements Squarem.Pass {
  private final Squarem.Pass em;
  private double last = Double.NEGATIVE_INFINITY;

  private Ascent(Squarem.Pass em) {
    this.em = em;
  }

  @Override
  public double apply(double[] from, double[] to) {
    return em.apply(from, to);
  }

  @Override
  public boolean runsOff(double objective, double[] next) {
    assertTrue(
        objective >= last - 1e-12 * Math.abs(objective), "fell from " + last + " to " + objective);
    last = objective;
    return false;
  }

  public static Squarem.Run accelerated(Squarem.Pass em, double[] start) {
    Squarem.Run run = Squarem.solve(new Ascent(em), start, Samples.TIGHT);
    assertEquals(Status.CONVERGED, run.status());
    return run;
  }

  public static Squarem.Run plain(Squarem.Pass em, double[] start) {
    Ascent watched = new Ascent(em);
    double[] point = start;
    for (int pass = 1; pass < 20000; pass++) {
      double[] next = new double[point.length];
      watched.runsOff(em.apply(point, next), next);
      if (Vectors.distance(point, next) < 1e-9) {
        return new Squarem.Run(next, watched.last, pass, Status.CONVERGED);
      }
      point = next;
    }
    throw new AssertionError("the plain EM did not converge");
  }
}
