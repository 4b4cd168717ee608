package semicomp.parametric;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import semicomp.family.FamilyChecks;
import semicomp.family.FamilyCurves;
import semicomp.family.FamilyMethod;
import semicomp.family.FamilyPoint;
import semicomp.family.FamilySample;
import semicomp.family.MaximumLikelihood;
import semicomp.inference.Estimate;
import semicomp.inference.Perturbations;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BandCurvature;
import semicomp.method.BaselineTasks;
import semicomp.method.Confounding;
import semicomp.method.Evaluator;
import semicomp.method.Exposures;
import semicomp.method.FactoredCurves;
import semicomp.method.HasBaselineVariance;
import semicomp.method.HasCoefficients;
import semicomp.method.HasPaths;
import semicomp.method.HasPredictionErrors;
import semicomp.method.Inputs;
import semicomp.method.PathTasks;
import semicomp.method.PredictionErrors;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.Task;
import semicomp.numeric.Matrices;
import semicomp.numeric.Status;
import semicomp.numeric.Vectors;
import semicomp.prediction.NewRows;
import semicomp.simulation.PathModel;

/** The calls behind {@code scr_parametric()}. */
public final class ParametricMethod extends FamilyMethod
    implements HasCoefficients<FamilyPoint>,
        HasBaselineVariance<FamilyPoint>,
        HasPaths<FamilyPoint>,
        HasPredictionErrors<FamilyPoint> {
  public static final Registration<ParametricMethod> REGISTRATION =
      withFamilyTasks(
              Registration.of(
                  "parametric", Options.class, (options, inputs) -> new ParametricMethod(inputs)))
          .serving(BaselineTasks.VARIANCES)
          .serving(PathTasks.SAMPLES)
          .serving(PathTasks.ANALYSES)
          .serving(PredictionErrors.STATES)
          .serving(PredictionErrors.AFTER_ILLNESS)
          .serving(
              new Task<ParametricMethod>(
                  "covariance", (own, inputs, workers) -> own.curves(workers).covariance(inputs)))
          .serving(
              new Task<ParametricMethod>(
                  "multipliers",
                  (own, inputs, workers) ->
                      own.curves(new Workers(inputs.settings().threads())).draws(inputs, workers)))
          .serving(Exposures.COVARIANCE)
          .serving(Exposures.MULTIPLIERS);

  record Options() {}

  private ParametricMethod(Inputs inputs) {
    super(inputs);
  }

  private MaximumLikelihood likelihood(FamilySample sample, double[] weights) {
    return new MaximumLikelihood(sample, weights, inputs.convergence());
  }

  @Override
  public List<Solution<FamilyPoint>> solve(Workers workers, Result diagnostics) {
    MaximumLikelihood fit = likelihood(new FamilySample(data, layout, 1), inputs.weights());
    MaximumLikelihood.Survey survey = fit.survey();
    MaximumLikelihood.Peak best = survey.peaks().get(0);
    double[] point = best.point().values();
    double[] covariance = Vectors.filled(point.length * point.length, Double.NaN);
    if (best.status() == Status.CONVERGED) {
      DeltaMethod delta =
          new DeltaMethod(
              best.point(), fit.errorFactors(point, survey.curvature(), inputs.sandwich()));
      List<double[]> factors =
          delta.of(moved -> layout.coefficients(moved.values()), new Workers(1));
      covariance = Vectors.join(Matrices.outerSum(factors.toArray(new double[0][]), point.length));
    }
    diagnostics
        .with("covariance", covariance)
        .with("independent", survey.independent())
        .with(
            "flat",
            IntStream.range(0, point.length).mapToDouble(a -> survey.flat()[a] ? 1 : 0).toArray())
        .with("coarse", survey.coarse() ? 1 : 0)
        .with("negative", FamilyChecks.negativeHazards(layout, point));
    return survey.peaks().stream()
        .map(peak -> new Solution<>(fit.estimate(peak), peak.value()))
        .toList();
  }

  @Override
  public Function<double[], Estimate<FamilyPoint>> refitter(FamilyPoint fitted) {
    FamilySample sample = new FamilySample(data, layout, fitted.resolution());
    double[][] inverse = likelihood(sample, inputs.weights()).curvature(fitted.values()).inverse(1);
    return weights -> {
      MaximumLikelihood fit = likelihood(sample, weights);
      return fit.estimate(fit.near(fitted.values(), inverse));
    };
  }

  @Override
  public PathModel paths(FamilyPoint fitted) {
    return pathsAt(fitted);
  }

  private DeltaMethod delta(FamilyPoint fitted) {
    MaximumLikelihood fit =
        likelihood(new FamilySample(data, layout, fitted.resolution()), inputs.weights());
    return new DeltaMethod(
        fitted,
        fit.errorFactors(fitted.values(), fit.curvature(fitted.values()), inputs.sandwich()));
  }

  @Override
  public double[] baselineVariances(FamilyPoint fitted, double[] times) {
    Evaluator<FamilyPoint> baselines = baselines(times);
    List<double[]> factors =
        delta(fitted).of(moved -> baselines.at(moved, inputs.weights()), new Workers(1));
    return DeltaMethod.variances(factors, 3 * times.length);
  }

  @Override
  public Function<double[], Perturbations<FamilyPoint>> perturbations(
      FamilyPoint fitted, NewRows rows) {
    Perturbations<FamilyPoint> perturbations = delta(fitted).perturbations();
    return cuts -> perturbations;
  }

  private FactoredCurves curves(Workers workers) {
    FamilyPoint fitted = inputs.fitted(this);
    double[] weights = inputs.weights();
    List<double[]> spread = List.of();
    Evaluator<FamilyPoint> own;
    if (inputs.has("new_x")) {
      own = curvesAt(inputs.newColumns("new_x"), inputs.settings().newRows(), inputs.horizons());
    } else {
      FamilyCurves sample = sampleCurves(inputs.horizons(), workers);
      spread = sample.spreadFactors(inputs.clusters());
      own = sample::at;
    }
    Evaluator<FamilyPoint> curves = Confounding.added(this, own, inputs);
    Function<FamilyPoint, double[]> at = moved -> curves.at(moved, weights);
    DeltaMethod delta = delta(fitted);
    List<double[]> factors = new ArrayList<>(delta.of(at, workers));
    factors.addAll(spread);
    return new FactoredCurves(
        at.apply(fitted), factors, () -> BandCurvature.inParameters(delta.perturbations(), at));
  }
}
