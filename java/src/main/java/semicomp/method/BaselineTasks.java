package semicomp.method;

import semicomp.inference.Workers;

/** What R asks of methods with baseline hazards. */
public final class BaselineTasks {
  public static final Task<HasBaselines<?>> BASELINES =
      new Task<>("baselines", BaselineTasks::baselines);
  public static final Task<HasBaselineVariance<?>> VARIANCES =
      new Task<>("baseline_variance", (method, inputs, workers) -> variances(method, inputs));

  private BaselineTasks() {}

  private static <P> Result baselines(HasBaselines<P> method, Inputs inputs, Workers workers) {
    return FitTasks.evaluate(method, method.baselines(inputs.doubles("at")), inputs, workers);
  }

  private static <P> Result variances(HasBaselineVariance<P> method, Inputs inputs) {
    return Result.values(method.baselineVariances(inputs.fitted(method), inputs.doubles("at")));
  }
}
