package semicomp.prediction;

import java.util.Arrays;

/**
 * What the time of illness adds to one subject's predictor over some cells, as a function of the
 * curves of {@link OnsetShifts}. The curves' values stand in a point from its place {@code first}.
 */
public interface OnsetShift {
  /** The first cell. */
  int from();

  /** The cell after the last. */
  int to();

  double at(double[] point, int first);

  /** The derivative in one curve. */
  double slope(double[] point, int first, int curve);

  /** The second derivative in the first curve. There are no others. */
  double bow(double[] point, int first);

  /** A bound on the change over curves that range so far, to third order. */
  double travel(double[] range, int first);

  /** A bound on the absolute value. */
  double size();

  /** A combination of curves that lie between -1 and 1, over all cells. */
  record Linear(double[] loadings) implements OnsetShift {
    @Override
    public int from() {
      return 0;
    }

    @Override
    public int to() {
      return Integer.MAX_VALUE;
    }

    @Override
    public double at(double[] point, int first) {
      double shift = 0;
      for (int m = 0; m < loadings.length; m++) {
        shift += loadings[m] * point[first + m];
      }
      return shift;
    }

    @Override
    public double slope(double[] point, int first, int curve) {
      return loadings[curve];
    }

    @Override
    public double bow(double[] point, int first) {
      return 0;
    }

    @Override
    public double travel(double[] range, int first) {
      double travel = 0;
      for (int m = 0; m < loadings.length; m++) {
        travel += Math.abs(loadings[m]) * range[first + m];
      }
      return travel;
    }

    @Override
    public double size() {
      return Arrays.stream(loadings).map(Math::abs).sum();
    }
  }
}
