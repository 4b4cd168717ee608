package semicomp.marginal;

import java.util.List;
import java.util.function.Function;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.JumpTimes;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.TransitionModels;
import semicomp.inference.Estimate;
import semicomp.inference.EventTally;
import semicomp.inference.FittedCox;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselines;
import semicomp.method.HasCoefficients;
import semicomp.method.HasCoxModels;
import semicomp.method.HasPredictions;
import semicomp.method.HasResiduals;
import semicomp.method.Inputs;
import semicomp.method.PredictionTasks;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.SavedSystem;
import semicomp.method.Task;
import semicomp.prediction.NewRows;
import semicomp.prediction.SubjectForecast;

/** The calls behind {@code scr_cox_marginal()}. */
public final class MarginalMethod
    implements HasCoefficients<CoxSystem.Parameters>,
        HasBaselines<CoxSystem.Parameters>,
        HasPredictions<CoxSystem.Parameters>,
        HasCoxModels<CoxSystem.Parameters>,
        HasResiduals<CoxSystem.Parameters> {
  public static final Registration<MarginalMethod> REGISTRATION =
      Registration.of(
              "cox_marginal", Options.class, (options, inputs) -> new MarginalMethod(inputs))
          .serving(BaselineTasks.BASELINES)
          .serving(PredictionTasks.STATES)
          .serving(PredictionTasks.AFTER_ILLNESS)
          .serving(PredictionTasks.EXITS)
          .serving(HasCoxModels.TESTS)
          .serving(HasResiduals.TALLIES)
          .serving(
              new Task<MarginalMethod>("onset_test", (own, inputs, workers) -> own.onsetTest()));

  record Options() {}

  private final Inputs inputs;

  private MarginalMethod(Inputs inputs) {
    this.inputs = inputs;
  }

  private Result onsetTest() {
    double[] alive =
        forecast(inputs.fitted(this), inputs.weights(), inputs.ownRows())
            .survivedIllness(inputs.ownOutcomes());
    return new Result()
        .with(
            "values",
            OnsetTest.statistic(inputs.cohort(), alive, inputs.weights(), inputs.clusters()));
  }

  private RootSearch search(MarginalDesign design, double[] weights) {
    return new RootSearch(design, weights, inputs.convergence());
  }

  private ByTransition<JumpTimes> jumpTimes() {
    return ByTransition.of(
            new TransitionModels(inputs.cohort(), Clock.STUDY, inputs.transitionLevels()).parts())
        .map(TransitionModels.Part::times);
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
  public SubjectForecast forecast(CoxSystem.Parameters fitted, double[] weights, NewRows rows) {
    return new SubjectForecast(new MarginalModel(fitted, jumpTimes()), rows);
  }

  /** Among the healthy this model's hazards are plain Cox hazards; after illness they are not. */
  @Override
  public List<FittedCox> coxModels(CoxSystem.Parameters fitted) {
    return HasCoxModels.counterparts(inputs, FrailtyFamily.NONE).stream().limit(2).toList();
  }

  @Override
  public List<EventTally> tallies(CoxSystem.Parameters fitted) {
    return EventTally.ofTransitions(
        inputs.cohort(),
        forecast(fitted, inputs.weights(), inputs.ownRows()).expected(inputs.ownOutcomes()));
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
