package semicomp.marginal;

import java.util.List;
import java.util.function.Function;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.TransitionModels;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselines;
import semicomp.method.HasCoefficients;
import semicomp.method.HasPredictions;
import semicomp.method.Inputs;
import semicomp.method.PredictionTasks;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.SavedSystem;
import semicomp.method.Task;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;
import semicomp.prediction.SubjectForecast;

/** The calls behind {@code scr_cox_marginal()}. */
public final class MarginalMethod
    implements HasCoefficients<CoxSystem.Parameters>,
        HasBaselines<CoxSystem.Parameters>,
        HasPredictions<CoxSystem.Parameters> {
  public static final Registration<MarginalMethod> REGISTRATION =
      Registration.of(
              "cox_marginal", Options.class, (options, inputs) -> new MarginalMethod(inputs))
          .serving(BaselineTasks.BASELINES)
          .serving(PredictionTasks.STATES)
          .serving(PredictionTasks.AFTER_ILLNESS)
          .serving(PredictionTasks.EXITS)
          .serving(
              new Task<MarginalMethod>("onset_test", (own, inputs, workers) -> own.onsetTest()));

  record Options() {}

  private final Inputs inputs;

  private MarginalMethod(Inputs inputs) {
    this.inputs = inputs;
  }

  private Result onsetTest() {
    int size = inputs.weights().length;
    NewRows own =
        new NewRows(size, inputs.transitionCovariates(), 1, ByTransition.of(t -> new int[size]));
    double[] alive = forecast(inputs.fitted(this), own).survivedIllness(inputs.ownOutcomes());
    return new Result()
        .with(
            "values",
            OnsetTest.statistic(inputs.cohort(), alive, inputs.weights(), inputs.clusters()));
  }

  private RootSearch search(MarginalDesign design, double[] weights) {
    return new RootSearch(design, weights, inputs.convergence());
  }

  private ByTransition<JumpTimes> jumpTimes() {
    return new TransitionModels(inputs.cohort(), Clock.STUDY, inputs.transitionLevels())
        .jumpTimes();
  }

  @Override
  public List<Solution<CoxSystem.Parameters>> solve(Workers workers, Result diagnostics) {
    return search(
            MarginalDesign.of(inputs.cohort(), inputs.transitionCovariates()), inputs.weights())
        .all();
  }

  @Override
  public Function<double[], Estimate<CoxSystem.Parameters>> refitter(CoxSystem.Parameters fitted) {
    MarginalDesign design = MarginalDesign.of(inputs.cohort(), inputs.transitionCovariates());
    return search(design, inputs.weights())
        .follower(fitted)
        .compose(weights -> search(design, weights));
  }

  @Override
  public Evaluator<CoxSystem.Parameters> baselines(double[] times) {
    ByTransition<JumpTimes> jumpTimes = jumpTimes();
    return (parameters, weights) ->
        ByTransition.NAMES.join(
            t ->
                ByTransition.of(List.of(parameters.hazards()))
                    .get(t)
                    .baselines(jumpTimes.get(t), times));
  }

  @Override
  public Forecast forecast(CoxSystem.Parameters fitted, NewRows rows) {
    return new SubjectForecast(new MarginalModel(fitted, jumpTimes()), rows);
  }

  @Override
  public double[] pack(CoxSystem.Parameters parameters) {
    return SavedSystem.pack(parameters);
  }

  @Override
  public CoxSystem.Parameters unpack(double[] saved) {
    return SavedSystem.unpack(saved);
  }
}
