package semicomp.family;

import java.util.Arrays;
import semicomp.numeric.Spline;
import semicomp.numeric.SplineBasis;

/**
 * A proportional hazard whose baseline is a combination of B-splines, of which steps are a case.
 */
final class RateShape implements Shape {
  /** A hazard is never quite zero, so that its log has a derivative. */
  private static final double FLOOR = 1e-100;

  private final SplineBasis basis;
  private final Spline cumulative;
  private final double level;
  private final boolean steps;
  private final double[] logSteps;
  private double[] roots = new double[0];

  RateShape(Axis axis) {
    basis = SplineBasis.integratedBSplines(axis.knots(), axis.order());
    cumulative = new Spline(basis);
    level = axis.level();
    steps = axis.order() == 1;
    logSteps = new double[axis.knots().length + 1];
  }

  @Override
  public void moveTo(double[] parameters) {
    roots = parameters;
    cumulative.combine(Arrays.stream(roots).map(root -> level * root * root).toArray());
    Arrays.setAll(logSteps, piece -> Math.log(hazard(piece, 0)));
  }

  private double hazard(int piece, double offset) {
    double slope = cumulative.slope(piece, offset);
    return slope < FLOOR * level ? FLOOR * level : slope;
  }

  /** On the study clock a subject's paths all end at one time, and share the work for it. */
  @Override
  public void forward(Instants at, double[] predictor, Trace trace) {
    double[] times = at.times();
    int[] pieces = at.pieces();
    boolean[] events = at.events();
    double[] ratios = trace.kept();
    double[] hazards = trace.cumulative();
    double[] logHazards = trace.logHazard();
    for (int j = 0; j < times.length; j++) {
      ratios[j] =
          j > 0 && predictor[j] == predictor[j - 1] ? ratios[j - 1] : Math.exp(predictor[j]);
    }
    double lastEvent = Double.NaN;
    double log = 0;
    for (int j = 0; j < times.length; j++) {
      double offset = basis.offset(pieces[j], times[j]);
      hazards[j] = ratios[j] * cumulative.value(pieces[j], offset);
      if (events[j]) {
        log =
            steps
                ? logSteps[pieces[j]]
                : times[j] == lastEvent ? log : Math.log(hazard(pieces[j], offset));
        lastEvent = times[j];
        logHazards[j] = predictor[j] + log;
      }
    }
  }

  @Override
  public void backward(Instants at, int from, int to, Trace trace, double[] byPredictor) {
    double[] times = at.times();
    int[] pieces = at.pieces();
    double[] ratios = trace.kept();
    double[] hazards = trace.cumulative();
    double[] byCumulative = trace.byCumulative();
    double[] byLogHazard = trace.byLogHazard();
    double ofValue = 0;
    double ofLog = 0;
    for (int j = from; j < to; j++) {
      byPredictor[j] += byCumulative[j] * hazards[j] + byLogHazard[j];
      ofValue += byCumulative[j] * ratios[j];
      ofLog += byLogHazard[j];
      if (j + 1 == to || times[j + 1] != times[j]) {
        double offset = basis.offset(pieces[j], times[j]);
        cumulative.gather(
            pieces[j], offset, ofValue, ofLog == 0 ? 0 : ofLog / hazard(pieces[j], offset));
        ofValue = 0;
        ofLog = 0;
      }
    }
  }

  @Override
  public double[] drain() {
    double[] gradient = cumulative.drain();
    for (int a = 0; a < gradient.length; a++) {
      gradient[a] *= 2 * level * roots[a];
    }
    return gradient;
  }
}
