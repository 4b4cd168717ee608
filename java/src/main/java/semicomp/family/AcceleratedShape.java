package semicomp.family;

import semicomp.numeric.Spline;
import semicomp.numeric.SplineBasis;

/** A log cumulative hazard that is a natural cubic spline in log time less the linear predictor. */
final class AcceleratedShape implements Shape {
  private final SplineBasis basis;
  private final Spline spline;

  /** What stands for a slope that is not positive. */
  private final double invalid;

  /** If strict, a negative hazard at an event makes the likelihood NaN; if not, it counts as 0. */
  AcceleratedShape(Axis axis, boolean strict) {
    basis = SplineBasis.natural(axis.knots());
    spline = new Spline(basis);
    invalid = strict ? Double.NaN : 1e-100;
  }

  @Override
  public void moveTo(double[] parameters) {
    spline.combine(parameters);
  }

  /** Whether the hazard is negative anywhere. */
  boolean falls() {
    double[] knots = basis.knots();
    for (int piece = 1; piece < knots.length; piece++) {
      for (int step = 0; step <= 100; step++) {
        if (spline.slope(piece, (knots[piece] - knots[piece - 1]) * step / 100) < 0) {
          return true;
        }
      }
    }
    return false;
  }

  private double slope(int piece, double offset) {
    double slope = spline.slope(piece, offset);
    return slope > 0 ? slope : invalid;
  }

  @Override
  public void forward(Instants at, double[] predictor, Trace trace) {
    for (int j = 0; j < at.size(); j++) {
      double residual = at.logs()[j] - predictor[j];
      int piece = basis.piece(residual);
      double offset = basis.offset(piece, residual);
      double log = spline.value(piece, offset);
      trace.kept()[j] = residual;
      trace.cumulative()[j] = at.times()[j] > 0 ? Math.exp(log) : 0;
      if (at.events()[j]) {
        trace.logHazard()[j] = log + Math.log(slope(piece, offset)) - at.logs()[j];
      }
    }
  }

  @Override
  public void backward(Instants at, int from, int to, Trace trace, double[] byPredictor) {
    for (int j = from; j < to; j++) {
      if (at.times()[j] == 0) {
        continue;
      }
      int piece = basis.piece(trace.kept()[j]);
      double offset = basis.offset(piece, trace.kept()[j]);
      double byLog = trace.byLogHazard()[j];
      double byValue = trace.byCumulative()[j] * trace.cumulative()[j] + byLog;
      double bySlope = byLog == 0 ? 0 : byLog / slope(piece, offset);
      byPredictor[j] -=
          byValue * spline.slope(piece, offset) + bySlope * spline.bend(piece, offset);
      spline.gather(piece, offset, byValue, bySlope);
    }
  }

  @Override
  public double[] drain() {
    return spline.drain();
  }
}
