package semicomp.family;

import java.util.Arrays;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Transition;
import semicomp.numeric.Vectors;

/** Paths whose three hazards are multiplied by a gamma frailty, or by none. */
final class GammaPaths implements PathLaw {
  /** Under this product of variance and hazard, series replace the formulas that would cancel. */
  private static final double SMALL = 1e-3;

  private final Layout layout;
  private final ByTransition<Shape> shapes;

  /** What stands for a negative hazard between illness and the end. */
  private final double invalid;

  private double spread;
  private double byVariance;
  private Shape.Trace illness = Shape.Trace.withRoom(0);
  private Shape.Trace death = illness;
  private Shape.Trace start = illness;
  private Shape.Trace stop = illness;
  private double[] means = new double[0];
  private double[] scores = means;

  GammaPaths(Layout layout, boolean strict) {
    this.layout = layout;
    boolean accelerated = layout.family() == Family.SPLINE_AFT;
    invalid = strict && accelerated ? Double.NaN : 0;
    shapes =
        layout
            .axes()
            .map(
                axis ->
                    accelerated
                        ? new AcceleratedShape(axis, strict)
                        : layout.family().hasRates()
                            ? new RateShape(axis)
                            : new WeibullShape(axis));
  }

  @Override
  public void moveTo(double[] point) {
    for (Transition transition : Transition.values()) {
      shapes.get(transition).moveTo(layout.baseline(point, transition));
    }
    spread = layout.spread(point);
  }

  @Override
  public void forward(Paths paths, PathValues predictors, double[] logs) {
    int size = paths.size();
    if (means.length < size) {
      illness = Shape.Trace.withRoom(size);
      death = Shape.Trace.withRoom(size);
      start = Shape.Trace.withRoom(size);
      stop = Shape.Trace.withRoom(size);
      means = new double[size];
      scores = new double[size];
    }
    shapes.illness().forward(paths.illness(), predictors.illness(), illness);
    shapes.death().forward(paths.death(), predictors.death(), death);
    shapes.deathAfter().forward(paths.start(), predictors.deathAfter(), start);
    shapes.deathAfter().forward(paths.stop(), predictors.deathAfter(), stop);
    double variance = spread * spread;
    double logSecond = Math.log1p(variance);
    double scoreSecond = 1 / (1 + variance);
    double precision = 1 / variance;
    for (int j = 0, k = 0; j < size; j++) {
      double hazard = illness.cumulative()[j] + death.cumulative()[j];
      double log = 0;
      double score = 0;
      int events = 0;
      if (paths.illness().events()[j]) {
        double further = stop.cumulative()[k] - start.cumulative()[k];
        hazard += further >= -1e-12 * stop.cumulative()[k] ? further : invalid;
        log = illness.logHazard()[j];
        events = 1;
        if (paths.stop().events()[k]) {
          log += stop.logHazard()[k] + logSecond;
          score = scoreSecond;
          events = 2;
        }
        k++;
      } else if (paths.death().events()[j]) {
        log = death.logHazard()[j];
        events = 1;
      }
      double u = variance * hazard;
      double inverse = 1 / (1 + u);
      // log(1 + u) / variance, and minus its derivative in the variance.
      double damped;
      double excess;
      if (u < SMALL) {
        damped = hazard * (1 - u * (0.5 - u * (1. / 3 - u * (0.25 - u * 0.2))));
        excess = hazard * hazard * (0.5 - u * (2. / 3 - u * (0.75 - u * 0.8)));
      } else {
        damped = Math.log(1 + u) * precision;
        excess = (damped - hazard * inverse) * precision;
      }
      logs[j] = log - (1 + variance * events) * damped;
      means[j] = (1 + variance * events) * inverse;
      scores[j] = score + excess - events * hazard * inverse;
    }
  }

  @Override
  public void backward(Paths paths, int from, int to, double[] shares, PathValues byPredictor) {
    int firstIll = paths.illBefore()[from];
    int k = firstIll;
    double score = 0;
    for (int j = from; j < to; j++) {
      double share = shares[j];
      double byHazard = -share * means[j];
      boolean ill = paths.illness().events()[j];
      score += share * scores[j];
      illness.byCumulative()[j] = byHazard;
      illness.byLogHazard()[j] = ill ? share : 0;
      death.byCumulative()[j] = byHazard;
      death.byLogHazard()[j] = paths.death().events()[j] ? share : 0;
      if (ill) {
        start.byCumulative()[k] = -byHazard;
        stop.byCumulative()[k] = byHazard;
        stop.byLogHazard()[k] = paths.stop().events()[k] ? share : 0;
        k++;
      }
    }
    byVariance += score;
    Arrays.fill(byPredictor.illness(), from, to, 0);
    Arrays.fill(byPredictor.death(), from, to, 0);
    Arrays.fill(byPredictor.deathAfter(), firstIll, k, 0);
    shapes.illness().backward(paths.illness(), from, to, illness, byPredictor.illness());
    shapes.death().backward(paths.death(), from, to, death, byPredictor.death());
    shapes.deathAfter().backward(paths.stop(), firstIll, k, stop, byPredictor.deathAfter());
    if (layout.clock() == Clock.STUDY) {
      shapes.deathAfter().backward(paths.start(), firstIll, k, start, byPredictor.deathAfter());
    }
  }

  @Override
  public void drain(double[] gradient) {
    for (Transition transition : Transition.values()) {
      int at = layout.baselineAt(transition);
      for (double part : shapes.get(transition).drain()) {
        gradient[at++] += part;
      }
    }
    if (layout.frailty()) {
      gradient[gradient.length - 1] += 2 * spread * byVariance;
    }
    byVariance = 0;
  }

  @Override
  public double frailty(int path) {
    return means[path];
  }

  @Override
  public double[] cumulative(Transition transition, double[] times, double predictor) {
    Shape.Trace trace = Shape.Trace.withRoom(times.length);
    Instants at = Instants.of(layout, transition, times, new boolean[times.length]);
    shapes.get(transition).forward(at, Vectors.filled(times.length, predictor), trace);
    return trace.cumulative();
  }
}
