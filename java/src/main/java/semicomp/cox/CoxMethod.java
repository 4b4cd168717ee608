package semicomp.cox;

import java.util.List;
import java.util.function.Function;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Levels;
import semicomp.frailty.CoxSystem;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.GammaFrailty;
import semicomp.frailty.TransitionModels;
import semicomp.inference.CoxVariance;
import semicomp.inference.Estimate;
import semicomp.inference.EventTally;
import semicomp.inference.FittedCox;
import semicomp.inference.Perturbations;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.Evaluator;
import semicomp.method.Exposures;
import semicomp.method.HasBaselineVariance;
import semicomp.method.HasClock;
import semicomp.method.HasCoefficients;
import semicomp.method.HasCoxModels;
import semicomp.method.HasPaths;
import semicomp.method.HasPredictionErrors;
import semicomp.method.HasResiduals;
import semicomp.method.Inputs;
import semicomp.method.PathTasks;
import semicomp.method.PredictionErrors;
import semicomp.method.PredictionTasks;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.SavedSystem;
import semicomp.method.Task;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;
import semicomp.simulation.PathModel;

/** The calls behind {@code scr_cox()}. */
public final class CoxMethod
    implements HasCoefficients<CoxSystem.Parameters>,
        HasBaselineVariance<CoxSystem.Parameters>,
        HasPredictionErrors<CoxSystem.Parameters>,
        HasCoxModels<CoxSystem.Parameters>,
        HasResiduals<CoxSystem.Parameters>,
        HasPaths<CoxSystem.Parameters>,
        HasClock<CoxSystem.Parameters> {
  public static final Registration<CoxMethod> REGISTRATION =
      Registration.of("cox", Options.class, CoxMethod::new)
          .serving(BaselineTasks.BASELINES)
          .serving(BaselineTasks.VARIANCES)
          .serving(PredictionTasks.STATES)
          .serving(PredictionTasks.AFTER_ILLNESS)
          .serving(PredictionTasks.EXITS)
          .serving(Exposures.CURVES)
          .serving(Exposures.COVARIANCE)
          .serving(Exposures.MULTIPLIERS)
          .serving(PredictionErrors.STATES)
          .serving(PredictionErrors.AFTER_ILLNESS)
          .serving(PathTasks.SAMPLES)
          .serving(HasClock.TESTS)
          .serving(HasCoxModels.TESTS)
          .serving(HasResiduals.TALLIES)
          .serving(
              new Task<CoxMethod>(
                  "own_exits",
                  (own, inputs, workers) ->
                      Result.values(
                          own.cox.ownExits(
                              own.system(), inputs.fitted(own), inputs.weights().length))));

  record Options(boolean frailty) {}

  private final Options options;
  private final Inputs inputs;
  private final TransitionModels models;
  private final CoxIllnessDeath cox;

  private CoxMethod(Options options, Inputs inputs) {
    this.options = options;
    this.inputs = inputs;
    models =
        new TransitionModels(
            inputs.cohort(), inputs.clock(), baselineLevels(), inputs.episodes(), inputs.causes());
    cox = new CoxIllnessDeath(models.parts(), inputs.clock(), inputs.causes());
  }

  @Override
  public ByTransition<double[][]> adjusted() {
    return inputs.episodeCovariates();
  }

  @Override
  public ByTransition<Levels> baselineLevels() {
    return inputs.episodeLevels();
  }

  @Override
  public FrailtyFamily frailty() {
    return options.frailty() ? GammaFrailty.ESTIMATED : FrailtyFamily.NONE;
  }

  private CoxSystem system() {
    return models.system(adjusted(), frailty(), inputs.ties(), inputs.convergence());
  }

  private CoxVariance variance(CoxSystem system, CoxSystem.Parameters parameters) {
    return CoxVariance.of(system, parameters, inputs.weights(), inputs.sandwich());
  }

  private Estimate<CoxSystem.Parameters> estimate(CoxSystem.Fit fit) {
    double[] variance =
        options.frailty() ? new double[] {fit.parameters().variance()} : new double[0];
    return new Estimate<>(
        Vectors.join(fit.coefficients(), variance), fit.parameters(), fit.status());
  }

  @Override
  public List<Solution<CoxSystem.Parameters>> solve(Workers workers, Result diagnostics) {
    CoxSystem system = system();
    CoxSystem.Survey survey =
        system.survey(inputs.weights(), workers.forParts(inputs.weights().length));
    CoxSystem.Fit best = survey.maxima().get(0);
    int size = estimate(best).coefficients().length;
    diagnostics
        .withColumns(
            "profile",
            survey.profile(),
            knot -> new double[] {knot.variance(), knot.logLikelihood(), knot.slope()})
        .with("independent", best.independent())
        .with(
            "covariance",
            best.status() == Status.CONVERGED
                ? variance(system, best.parameters()).covariance(size)
                : Vectors.filled(size * size, Double.NaN));
    return survey.maxima().stream()
        .map(fit -> new Solution<>(estimate(fit), fit.logLikelihood()))
        .toList();
  }

  @Override
  public Function<double[], Estimate<CoxSystem.Parameters>> refitter(CoxSystem.Parameters fitted) {
    CoxSystem system = system();
    return weights -> estimate(system.fit(weights, fitted));
  }

  @Override
  public Evaluator<CoxSystem.Parameters> baselines(double[] times) {
    return (parameters, weights) -> cox.baselines(parameters, times);
  }

  @Override
  public double[] baselineVariances(CoxSystem.Parameters fitted, double[] times) {
    return cox.baselineVariances(variance(system(), fitted), times);
  }

  @Override
  public Forecast forecast(CoxSystem.Parameters fitted, double[] weights, NewRows rows) {
    return cox.forecast(fitted, rows);
  }

  @Override
  public Function<double[], Perturbations<CoxSystem.Parameters>> perturbations(
      CoxSystem.Parameters fitted, NewRows rows) {
    CoxVariance variance = variance(system(), fitted);
    return cuts -> variance.perturbations(cox.runs(rows.levels(), cuts));
  }

  @Override
  public PathModel paths(CoxSystem.Parameters fitted) {
    return cox.paths(fitted, inputs.newRows(), inputs.doubles("ends"));
  }

  @Override
  public List<FittedCox> coxModels(CoxSystem.Parameters fitted) {
    return FittedCox.of(system(), fitted, models);
  }

  @Override
  public List<EventTally> tallies(CoxSystem.Parameters fitted) {
    return coxModels(fitted).stream().map(model -> model.tally(inputs.weights())).toList();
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
