package semicomp.interventional;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import semicomp.cohort.ByTransition;
import semicomp.cohort.Clock;
import semicomp.cohort.Cohort;
import semicomp.cohort.Levels;
import semicomp.frailty.FrailtyFamily;
import semicomp.frailty.GammaFrailty;
import semicomp.inference.Estimate;
import semicomp.inference.EventTally;
import semicomp.inference.FittedCox;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselines;
import semicomp.method.HasClock;
import semicomp.method.HasCoefficients;
import semicomp.method.HasCoxModels;
import semicomp.method.HasCurvesAtRows;
import semicomp.method.HasResiduals;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.SavedSystem;
import semicomp.numeric.DistinctRows;
import semicomp.prediction.Horizons;

/** The calls behind {@code scr_interventional()}. */
public final class InterventionalMethod
    implements HasCoefficients<InterventionalParameters>,
        HasCurvesAtRows<InterventionalParameters>,
        HasBaselines<InterventionalParameters>,
        HasClock<InterventionalParameters>,
        HasCoxModels<InterventionalParameters>,
        HasResiduals<InterventionalParameters> {
  public static final Registration<InterventionalMethod> REGISTRATION =
      Registration.of("interventional", Options.class, InterventionalMethod::new)
          .serving(CurveTasks.CURVES)
          .serving(CurveTasks.AT_ROWS)
          .serving(CurveTasks.PATHWAYS)
          .serving(HasClock.TESTS)
          .serving(HasCoxModels.TESTS)
          .serving(HasResiduals.TALLIES)
          .serving(BaselineTasks.BASELINES);

  /**
   * The standard deviation is null unless the user fixed it. Older fits do not have their
   * replicates' curves condensed.
   */
  record Options(boolean frailty, Double frailtySd, boolean illnessTime, boolean condensed) {
    FrailtyFamily family() {
      return frailtySd != null
          ? NormalFrailty.fixed(frailtySd)
          : frailty ? NormalFrailty.estimated() : FrailtyFamily.NONE;
    }
  }

  private final Options options;
  private final Inputs inputs;
  private final ProcessHistories histories;

  private InterventionalMethod(Options options, Inputs inputs) {
    this.options = options;
    this.inputs = inputs;
    Cohort cohort = inputs.cohort();
    boolean split = inputs.clock() == Clock.RESET || options.illnessTime();
    histories =
        new ProcessHistories(
            cohort,
            inputs.has("confounder_rank")
                ? List.of(inputs.events("confounder"), cohort.illness(), cohort.death())
                : List.of(cohort.illness(), cohort.death()),
            inputs.levels(),
            split
                ? Optional.of(
                    new ProcessHistories.AfterIllness(inputs.clock(), options.illnessTime()))
                : Optional.empty());
  }

  @Override
  public ByTransition<double[][]> adjusted() {
    double[][] covariates = inputs.covariates();
    return ByTransition.of(t -> covariates);
  }

  @Override
  public ByTransition<Levels> baselineLevels() {
    return ByTransition.of(t -> histories.levels().byArm(histories.cohort().arm()));
  }

  /**
   * The test of a clock has an estimated gamma frailty stand for this model's, whatever its size.
   */
  @Override
  public FrailtyFamily frailty() {
    return options.family().largest() > 0 ? GammaFrailty.ESTIMATED : FrailtyFamily.NONE;
  }

  private InterventionalModel model() {
    return new InterventionalModel(
        histories, inputs.covariates(), options.family(), inputs.ties(), inputs.convergence());
  }

  @Override
  public List<Solution<InterventionalParameters>> solve(Workers workers, Result diagnostics) {
    List<InterventionalModel.Fit> maxima =
        model().maxima(inputs.weights(), workers.forParts(inputs.weights().length));
    diagnostics.with("arm_status", maxima.get(0).armStatus());
    return maxima.stream().map(fit -> new Solution<>(fit.estimate(), fit.logLikelihood())).toList();
  }

  @Override
  public Function<double[], Estimate<InterventionalParameters>> refitter(
      InterventionalParameters fitted) {
    InterventionalModel model = model();
    return weights -> model.refit(weights, fitted);
  }

  @Override
  public Evaluator<InterventionalParameters> curves(Horizons horizons) {
    InterventionalCurves curves =
        new InterventionalCurves(histories, options.condensed() && inputs.has("replicates"));
    DistinctRows sample = curves.sample(inputs.covariates());
    return (parameters, weights) -> curves.average(parameters, sample, weights, horizons);
  }

  @Override
  public Evaluator<InterventionalParameters> curvesAt(
      double[][] covariates, int rows, Horizons horizons) {
    InterventionalCurves curves = new InterventionalCurves(histories);
    return (parameters, weights) ->
        curves.each(parameters, covariates, inputs.newLevels("x"), horizons);
  }

  @Override
  public Evaluator<InterventionalParameters> baselines(double[] times) {
    InterventionalCurves curves = new InterventionalCurves(histories);
    return (parameters, weights) -> curves.baselines(parameters, inputs.baselineRow(), times);
  }

  @Override
  public List<FittedCox> coxModels(InterventionalParameters fitted) {
    return model().fitted(histories, fitted);
  }

  @Override
  public List<EventTally> tallies(InterventionalParameters fitted) {
    return coxModels(fitted).stream().map(model -> model.tally(inputs.weights())).toList();
  }

  @Override
  public double[] pack(InterventionalParameters parameters) {
    return Packing.pack(
        SavedSystem.pack(parameters.control()), SavedSystem.pack(parameters.treated()));
  }

  @Override
  public InterventionalParameters unpack(double[] saved) {
    double[][] arms = Packing.unpack(saved);
    return new InterventionalParameters(SavedSystem.unpack(arms[0]), SavedSystem.unpack(arms[1]));
  }
}
