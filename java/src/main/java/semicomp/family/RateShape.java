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

  @Override
  public void forward(Instants at, double[] predictor, Trace trace) {
    double previous = Double.NaN;
    double ratio = 0;
    for (int j = 0; j < at.size(); j++) {
      ratio = predictor[j] == previous ? ratio : Math.exp(predictor[j]);
      previous = predictor[j];
      int piece = at.pieces()[j];
      double offset = basis.offset(piece, at.times()[j]);
      trace.kept()[j] = ratio;
      trace.cumulative()[j] = ratio * cumulative.value(piece, offset);
      if (at.events()[j]) {
        trace.logHazard()[j] =
            predictor[j] + (steps ? logSteps[piece] : Math.log(hazard(piece, offset)));
      }
    }
  }

  @Override
  public void backward(Instants at, int from, int to, Trace trace, double[] byPredictor) {
    for (int j = from; j < to; j++) {
      int piece = at.pieces()[j];
      double offset = basis.offset(piece, at.times()[j]);
      double byLog = trace.byLogHazard()[j];
      byPredictor[j] += trace.byCumulative()[j] * trace.cumulative()[j] + byLog;
      cumulative.gather(
          piece,
          offset,
          trace.byCumulative()[j] * trace.kept()[j],
          byLog == 0 ? 0 : byLog / hazard(piece, offset));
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
