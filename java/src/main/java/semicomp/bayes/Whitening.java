package semicomp.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import semicomp.numeric.Cholesky;
import semicomp.numeric.SmoothFunction;
import semicomp.numeric.Vectors;

/**
 * Coordinates in which a posterior is nearly standard normal. The last moves the frailty's standard
 * deviation, if there is one, and takes the other parameters along their regression on its square:
 * near a variance of zero, its log would mix ten times slower.
 */
final class Whitening {
  private final double[] mode;

  /** Where each coordinate but the frailty's moves the parameters. */
  private final double[][] directions;

  /** The others' slopes on the variance. */
  private final double[] drift;

  /** How far the frailty's coordinate moves its standard deviation; zero if there is none. */
  private final double reach;

  /** From a mode and the covariance there, whose last parameter is the log variance if any. */
  Whitening(double[] mode, double[][] covariance, boolean frailty) {
    this.mode = mode;
    int last = mode.length - 1;
    double[][] given = Arrays.stream(covariance).map(double[]::clone).toArray(double[][]::new);
    drift = new double[mode.length];
    reach = frailty ? mode[last] * Math.sqrt(covariance[last][last]) / 2 : 0;
    for (int a = 0; a <= last && frailty; a++) {
      double slope = covariance[a][last] / covariance[last][last];
      Vectors.addScaled(given[a], -slope, covariance[last]);
      drift[a] = a < last ? slope / (mode[last] * mode[last]) : 0;
    }
    Cholesky factor = new Cholesky(given, 0, new boolean[mode.length]);
    boolean[] dropped = factor.dropped();
    directions =
        IntStream.range(0, mode.length)
            .filter(a -> !dropped[a])
            .mapToObj(factor::column)
            .toArray(double[][]::new);
  }

  int size() {
    return directions.length + (reach > 0 ? 1 : 0);
  }

  /** The parameters at some coordinates. */
  double[] point(double[] white) {
    double[] point = mode.clone();
    for (int k = 0; k < directions.length; k++) {
      Vectors.addScaled(point, white[k], directions[k]);
    }
    if (reach > 0) {
      int last = mode.length - 1;
      point[last] = mode[last] + reach * white[directions.length];
      Vectors.addScaled(point, point[last] * point[last] - mode[last] * mode[last], drift);
    }
    return point;
  }

  /** The coordinates of some parameters. The directions are the columns of a triangular matrix. */
  double[] coordinates(double[] point) {
    double[] white = new double[size()];
    if (reach > 0) {
      white[directions.length] = (point[mode.length - 1] - mode[mode.length - 1]) / reach;
    }
    for (int k = 0, a = 0; k < directions.length; k++) {
      while (directions[k][a] == 0) {
        a++;
      }
      white[k] = (point[a] - point(white)[a]) / directions[k][a];
    }
    return white;
  }

  /** A density of the parameters as one of the coordinates; the Jacobian is constant. */
  SmoothFunction of(SmoothFunction density) {
    double[] slopes = new double[mode.length];
    return (white, gradient) -> {
      double[] point = point(white);
      double log = density.at(point, slopes);
      for (int k = 0; k < directions.length; k++) {
        gradient[k] = Vectors.dot(directions[k], slopes);
      }
      if (reach > 0) {
        int last = mode.length - 1;
        gradient[directions.length] =
            reach * (slopes[last] + 2 * point[last] * Vectors.dot(drift, slopes));
      }
      return log;
    };
  }
}
