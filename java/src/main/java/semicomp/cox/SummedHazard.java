package semicomp.cox;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.prediction.TransitionHazard;

/** One subject's hazard of any of some causes. A further predictor is added to each cause's own. */
record SummedHazard(List<StepHazard> causes, double[] predictors) implements TransitionHazard {
  @Override
  public double[] predictor(double[][] columns, int rows) {
    return new double[rows];
  }

  @Override
  public double through(double time, double predictor) {
    return IntStream.range(0, predictors.length)
        .mapToDouble(k -> causes.get(k).through(time, predictors[k] + predictor))
        .sum();
  }

  @Override
  public double before(double time, double predictor) {
    return IntStream.range(0, predictors.length)
        .mapToDouble(k -> causes.get(k).before(time, predictors[k] + predictor))
        .sum();
  }

  @Override
  public Moved movedThrough(double time, double predictor) {
    return sum(k -> causes.get(k).movedThrough(time, predictors[k] + predictor));
  }

  @Override
  public Moved movedBefore(double time, double predictor) {
    return sum(k -> causes.get(k).movedBefore(time, predictors[k] + predictor));
  }

  private Moved sum(IntFunction<Moved> each) {
    return IntStream.range(0, predictors.length)
        .mapToObj(each)
        .reduce(
            Moved.NONE,
            (a, b) -> new Moved(a.finite() + b.finite(), a.infiniteJumps() + b.infiniteJumps()));
  }
}
