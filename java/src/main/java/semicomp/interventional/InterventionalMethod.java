package semicomp.interventional;

import java.util.List;
import java.util.function.Function;
import semicomp.frailty.FrailtyFamily;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.HasBaselines;
import semicomp.method.HasCoefficients;
import semicomp.method.HasCurvesAtRows;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.SavedSystem;
import semicomp.numeric.DistinctRows;
import semicomp.prediction.EmptyStates;
import semicomp.prediction.Horizons;

/** The calls behind {@code scr_interventional()}. */
public final class InterventionalMethod
    implements HasCoefficients<InterventionalParameters>,
        HasCurvesAtRows<InterventionalParameters>,
        HasBaselines<InterventionalParameters> {
  public static final Registration<InterventionalMethod> REGISTRATION =
      Registration.of("interventional", Options.class, InterventionalMethod::new)
          .serving(CurveTasks.CURVES)
          .serving(CurveTasks.AT_ROWS)
          .serving(CurveTasks.PATHWAYS)
          .serving(BaselineTasks.BASELINES);

  /** The standard deviation is null unless the user fixed it. */
  record Options(boolean frailty, Double frailtySd) {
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
    histories =
        inputs.has("confounder_rank")
            ? ProcessHistories.of(inputs.cohort(), inputs.events("confounder"))
            : ProcessHistories.of(inputs.cohort());
  }

  private InterventionalModel model() {
    return new InterventionalModel(
        histories, inputs.covariates(), options.family(), inputs.convergence());
  }

  @Override
  public List<Solution<InterventionalParameters>> solve(Workers workers, Result diagnostics) {
    List<InterventionalModel.Fit> maxima = model().maxima(inputs.weights());
    diagnostics
        .with("arm_status", maxima.get(0).armStatus())
        .with("unsupported_from", EmptyStates.firstUnsupported(inputs.cohort(), inputs.weights()));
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
    InterventionalCurves curves = new InterventionalCurves(histories);
    DistinctRows sample = DistinctRows.of(inputs.covariates(), inputs.weights().length);
    return (parameters, weights) -> curves.average(parameters, sample, weights, horizons);
  }

  @Override
  public Evaluator<InterventionalParameters> curvesAt(
      double[][] covariates, int rows, Horizons horizons) {
    InterventionalCurves curves = new InterventionalCurves(histories);
    return (parameters, weights) -> curves.each(parameters, covariates, rows, horizons);
  }

  @Override
  public Evaluator<InterventionalParameters> baselines(double[] times) {
    InterventionalCurves curves = new InterventionalCurves(histories);
    return (parameters, weights) -> curves.baselines(parameters, times);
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
