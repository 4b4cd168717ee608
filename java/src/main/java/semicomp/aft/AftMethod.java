package semicomp.aft;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Transition;
import semicomp.frailty.GammaFrailty;
import semicomp.inference.Estimate;
import semicomp.inference.EventTally;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.Evaluator;
import semicomp.method.Exposures;
import semicomp.method.HasBaselines;
import semicomp.method.HasCoefficients;
import semicomp.method.HasPredictions;
import semicomp.method.HasResiduals;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.PredictionTasks;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.Task;
import semicomp.numeric.Parallel;
import semicomp.numeric.Status;
import semicomp.prediction.IllnessDeath;
import semicomp.prediction.NewRows;
import semicomp.prediction.SubjectForecast;

/** The calls behind {@code scr_aft()}. */
public final class AftMethod
    implements HasCoefficients<AftParameters>,
        HasBaselines<AftParameters>,
        HasPredictions<AftParameters>,
        HasResiduals<AftParameters> {
  public static final Registration<AftMethod> REGISTRATION =
      Registration.of("aft", Options.class, AftMethod::new)
          .serving(BaselineTasks.BASELINES)
          .serving(PredictionTasks.STATES)
          .serving(PredictionTasks.AFTER_ILLNESS)
          .serving(PredictionTasks.EXITS)
          .serving(Exposures.CURVES)
          .serving(HasResiduals.TALLIES)
          .serving(new Task<AftMethod>("time_ratios", (method, inputs, workers) -> method.check()));

  /** The start is staged unless the user gave it. */
  record Options(boolean frailty, List<Double> smoothing, boolean staged) {}

  private final Inputs inputs;
  private final boolean staged;
  private final AftDesign design;
  private final AftModel model;

  private AftMethod(Options options, Inputs inputs) {
    this.inputs = inputs;
    staged = options.staged();
    design =
        new AftDesign(
            inputs.cohort(), inputs.transitionCovariates(), inputs.weights(), inputs.lead());
    model =
        new AftModel(
            design,
            options.frailty(),
            ByTransition.of(options.smoothing()),
            inputs.convergence(),
            Parallel.NONE);
  }

  @Override
  public List<Solution<AftParameters>> solve(Workers workers, Result diagnostics) {
    double[] weights = inputs.weights();
    AftModel shared = model.with(model.frailty(), workers.forParts(weights.length));
    Estimate<AftParameters> estimate =
        inputs.has("init") ? shared.fit(weights, inputs.doubles("init")) : shared.fit(weights);
    AftModel.Diagnostics chosen = shared.diagnose(weights, estimate.parameters());
    diagnostics
        .withEach("profiles", chosen.profiles().list(), Double::doubleValue)
        .with("bandwidths", ByTransition.NAMES.join(this::bandwidths))
        .withEach(
            "baseline_ends",
            List.of(Transition.values()),
            t -> AftHazard.end(design.blocks.get(t), estimate.parameters().coefficients().get(t)));
    List<Solution<AftParameters>> solutions = new ArrayList<>();
    solutions.add(new Solution<>(estimate, chosen.logLikelihood()));
    if (estimate.status() == Status.CONVERGED) {
      for (Estimate<AftParameters> rival :
          new AftRivals(shared, weights, estimate.parameters()).find()) {
        solutions.add(
            new Solution<>(rival, shared.diagnose(weights, rival.parameters()).logLikelihood()));
      }
    }
    return solutions;
  }

  private double[] bandwidths(Transition transition) {
    LogTimeSample.Bandwidths used =
        design.blocks.get(transition).bandwidths().times(model.smoothing().get(transition));
    return new double[] {used.density(), used.distribution()};
  }

  @Override
  public Function<double[], Estimate<AftParameters>> refitter(AftParameters fitted) {
    return weights -> model.refit(weights, fitted, staged);
  }

  @Override
  public Evaluator<AftParameters> baselines(double[] times) {
    return (parameters, weights) ->
        AftHazard.of(design, parameters, weights).join(hazard -> hazard.baseline(times));
  }

  @Override
  public SubjectForecast forecast(AftParameters fitted, double[] weights, NewRows rows) {
    return new SubjectForecast(
        new IllnessDeath(
            AftHazard.of(design, fitted, weights).map(hazard -> hazard),
            new GammaFrailty(fitted.variance()),
            Clock.STUDY,
            design.lead()),
        rows);
  }

  private Result check() {
    return Result.values(
        TimeRatioCheck.statistics(
            design, inputs.fitted(this), inputs.weights(), inputs.sandwich()));
  }

  @Override
  public List<EventTally> tallies(AftParameters fitted) {
    return EventTally.ofTransitions(
        inputs.cohort(),
        forecast(fitted, inputs.weights(), inputs.ownRows()).expected(inputs.ownOutcomes()));
  }

  @Override
  public double[] pack(AftParameters parameters) {
    return Packing.pack(
        Packing.pack(parameters.coefficients().list().toArray(new double[0][])),
        new double[] {parameters.variance()},
        parameters.frailties());
  }

  @Override
  public AftParameters unpack(double[] saved) {
    double[][] parts = Packing.unpack(saved);
    return new AftParameters(
        ByTransition.of(List.of(Packing.unpack(parts[0]))), parts[1][0], parts[2]);
  }
}
