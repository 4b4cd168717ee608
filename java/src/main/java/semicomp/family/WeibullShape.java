package semicomp.family;

/** A proportional hazard whose cumulative baseline is a power of time. */
final class WeibullShape implements Shape {
  private final double logUnit;
  private double level;
  private double logShape;
  private double shape;
  private double byLevel;
  private double byLogShape;

  WeibullShape(Axis axis) {
    logUnit = Math.log(axis.unit());
  }

  @Override
  public void moveTo(double[] parameters) {
    level = parameters[0];
    logShape = parameters[1];
    shape = Math.exp(logShape);
  }

  @Override
  public void forward(Instants at, double[] predictor, Trace trace) {
    double[] logs = at.logs();
    double[] cumulative = trace.cumulative();
    double[] logHazard = trace.logHazard();
    double previous = Double.NaN;
    double value = 0;
    for (int j = 0; j < logs.length; j++) {
      double log = level + predictor[j] + shape * (logs[j] - logUnit);
      value = log == previous ? value : Math.exp(log);
      previous = log;
      cumulative[j] = value;
      logHazard[j] = log + logShape - logs[j];
    }
  }

  @Override
  public void backward(Instants at, int from, int to, Trace trace, double[] byPredictor) {
    double[] logs = at.logs();
    double[] cumulative = trace.cumulative();
    double[] byCumulative = trace.byCumulative();
    double[] byLogHazard = trace.byLogHazard();
    double total = 0;
    double moment = 0;
    double events = 0;
    for (int j = from; j < to; j++) {
      double slope = byCumulative[j] * cumulative[j] + byLogHazard[j];
      byPredictor[j] += slope;
      total += slope;
      moment += slope * (logs[j] - logUnit);
      events += byLogHazard[j];
    }
    byLevel += total;
    byLogShape += shape * moment + events;
  }

  @Override
  public double[] drain() {
    double[] gradient = {byLevel, byLogShape};
    byLevel = 0;
    byLogShape = 0;
    return gradient;
  }
}
