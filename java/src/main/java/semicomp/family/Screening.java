package semicomp.family;

import java.util.Arrays;
import semicomp.cohort.Transition;
import semicomp.numeric.Newton;
import semicomp.numeric.Scaling;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.proportional.WeibullRegression;

/**
 * What the regressions with constant hazards say: where to start, and what has no finite estimate.
 */
public final class Screening {
  /**
   * A log hazard ratio of this size against every event means that the hazard is nil or infinite.
   */
  private static final double REMOTE = 5;

  private final Layout layout;
  private final double[] start;
  private final boolean[] held;

  /** What to show in place of each estimate; zero to show the estimate. */
  private final double[] marks;

  private Status status = Status.CONVERGED;

  public Screening(FamilyData data, Layout layout, double[] weights) {
    this.layout = layout;
    start = new double[layout.size()];
    held = new boolean[start.length];
    marks = new double[start.length];
    for (Transition transition : Transition.values()) {
      Stays stays = Stays.of(data.outcomes(), transition, layout.clock());
      Axis axis = layout.axes().get(transition);
      double[][] columns =
          axis.scaling().apply(Vectors.select(data.columns().get(transition), stays.subjects()));
      ConstantRate constant = new ConstantRate(stays, columns, weights);
      Newton.Maximum top = constant.fit();
      double[] slopes = Arrays.copyOfRange(top.point(), 1, columns.length + 1);
      mark(transition, top, stays, columns);
      double logRate = Math.log(constant.crude()) + top.point()[0];
      double[] baseline = {logRate + Math.log(axis.unit()), 0};
      switch (layout.family()) {
        case WEIBULL -> {}
        case PIECEWISE, SPLINE ->
            baseline =
                Vectors.filled(
                    layout.terms(transition), Math.sqrt(Math.exp(logRate) / axis.level()));
        case LOGNORMAL -> {
          baseline[0] = -baseline[0] - 0.5;
          Vectors.scale(slopes, -1);
        }
        case SPLINE_AFT -> {
          WeibullRegression.Fit weibull = stays.weibull(columns, weights);
          slopes = weibull.slopes();
          baseline =
              Arrays.stream(axis.knots()).map(u -> weibull.level() + weibull.shape() * u).toArray();
        }
      }
      System.arraycopy(slopes, 0, start, layout.slopesAt(transition), slopes.length);
      System.arraycopy(baseline, 0, start, layout.baselineAt(transition), baseline.length);
    }
  }

  private void mark(Transition transition, Newton.Maximum top, Stays stays, double[][] columns) {
    double side = layout.family().accelerated() ? -1 : 1;
    double[] shown = top.mark(new double[columns.length + 1]);
    Scaling scaling = layout.axes().get(transition).scaling();
    double atZero = 0;
    for (int a = 0; a < columns.length; a++) {
      held[layout.slopesAt(transition) + a] = top.held()[a + 1];
      marks[layout.slopesAt(transition) + a] = side * shown[a + 1];
      if (top.infinite()[a + 1]) {
        status = Vectors.isCategorical(columns[a]) ? status : Status.DIVERGED;
        double ofEvents = Arrays.stream(stays.atEvents(columns[a])).average().orElse(0);
        atZero -= top.point()[a + 1] * (scaling.centre()[a] / scaling.scale()[a] + ofEvents);
      }
    }
    if (Math.abs(atZero) > REMOTE && layout.family() != Family.SPLINE_AFT) {
      int at = layout.baselineAt(transition);
      int count = layout.family().hasRates() ? layout.terms(transition) : 1;
      Arrays.fill(marks, at, at + count, side * atZero * Double.POSITIVE_INFINITY);
    }
  }

  /** A start without frailty. */
  public double[] start() {
    return start.clone();
  }

  /** The fewest coefficients that must stay at their start for the others to be identified. */
  public boolean[] held() {
    return held.clone();
  }

  /** Whether a coefficient is aliased. */
  public boolean aliased(int position) {
    return Double.isNaN(marks[position]);
  }

  /** Whether a coefficient other than a factor's runs off. */
  public Status status() {
    return status;
  }

  /** The coefficients to show: NaN where aliased, and infinite where they run off. */
  public double[] shown(double[] point) {
    double[] shown = layout.coefficients(point);
    Arrays.setAll(shown, a -> marks[a] == 0 ? shown[a] : marks[a]);
    return shown;
  }
}
