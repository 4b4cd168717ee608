package semicomp.strata;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import semicomp.inference.Estimate;
import semicomp.inference.Solution;
import semicomp.inference.Workers;
import semicomp.method.BaselineTasks;
import semicomp.method.CurveTasks;
import semicomp.method.Evaluator;
import semicomp.method.FitTasks;
import semicomp.method.HasBaselines;
import semicomp.method.HasCoefficients;
import semicomp.method.HasCurvesAtRows;
import semicomp.method.Inputs;
import semicomp.method.Packing;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.method.Task;
import semicomp.multistate.Horizons;
import semicomp.multistate.Population;
import semicomp.numeric.Vectors;

/** The calls behind {@code scr_strata()}. */
public final class StrataMethod
    implements HasCoefficients<StrataParameters>,
        HasCurvesAtRows<StrataParameters>,
        HasBaselines<StrataParameters> {
  public static final Registration<StrataMethod> REGISTRATION =
      Registration.of("strata", Options.class, StrataMethod::new)
          .serving(CurveTasks.CURVES)
          .serving(BaselineTasks.BASELINES)
          .serving(atRows("membership", StrataMethod::membership))
          .serving(atRows("posterior", StrataMethod::posterior))
          .serving(
              new Task<StrataMethod>("monotonicity", (own, inputs, workers) -> own.monotonicity()));

  /**
   * The user's choices.
   *
   * @param precision of the prior, or 0 for none
   * @param searched false if the user gave the start
   */
  record Options(double precision, boolean searched, int starts) {}

  private final Options options;
  private final Inputs inputs;

  private StrataMethod(Options options, Inputs inputs) {
    this.options = options;
    this.inputs = inputs;
  }

  private static Task<StrataMethod> atRows(
      String name, Function<StrataMethod, Evaluator<StrataParameters>> work) {
    return new Task<>(
        name,
        (method, inputs, workers) ->
            FitTasks.evaluate(method, work.apply(method), inputs, workers));
  }

  private StrataModel model() {
    return new StrataModel(
        inputs.cohort(),
        inputs.covariates(),
        inputs.weights(),
        options.precision(),
        inputs.convergence());
  }

  @Override
  public List<Solution<StrataParameters>> solve(Workers workers, Result diagnostics) {
    List<StrataSearch.Maximum> maxima =
        inputs.has("init")
            ? List.of(
                new StrataSearch.Maximum(
                    model().fromCoefficients(inputs.weights(), inputs.doubles("init")), 1))
            : StrataSearch.run(model(), inputs.weights(), options.starts(), workers);
    diagnostics
        .with("runaway", maxima.get(0).climb().runaway())
        .withEach("starts", maxima, StrataSearch.Maximum::starts);
    return maxima.stream()
        .map(StrataSearch.Maximum::climb)
        .map(climb -> new Solution<>(climb.estimate(), climb.logLikelihood(), climb.objective()))
        .toList();
  }

  @Override
  public Function<double[], Estimate<StrataParameters>> refitter(StrataParameters fitted) {
    StrataModel model = model();
    List<StrataParameters> rivals =
        Arrays.stream(inputs.columns("rivals", inputs.doubles("parameters").length))
            .map(this::unpack)
            .toList();
    return weights -> model.refit(weights, fitted, options.searched(), rivals);
  }

  private StrataCurves.Request request(Horizons horizons) {
    return new StrataCurves.Request(
        inputs.estimands(), inputs.worlds(), horizons, inputs.accuracy());
  }

  @Override
  public Evaluator<StrataParameters> curves(Horizons horizons) {
    StrataCurves curves = new StrataCurves(inputs.cohort());
    double[][] covariates = inputs.covariates();
    Population sample = Population.of(covariates, new int[inputs.weights().length]);
    return (parameters, weights) ->
        curves.average(parameters, covariates, sample, weights, request(horizons));
  }

  @Override
  public Evaluator<StrataParameters> curvesAt(double[][] covariates, int rows, Horizons horizons) {
    StrataCurves curves = new StrataCurves(inputs.cohort());
    return (parameters, weights) -> curves.each(parameters, covariates, rows, request(horizons));
  }

  @Override
  public Evaluator<StrataParameters> baselines(double[] times) {
    StrataCurves curves = new StrataCurves(inputs.cohort());
    return (parameters, weights) -> curves.baselines(parameters, times);
  }

  private Evaluator<StrataParameters> membership() {
    double[][] columns = inputs.newColumns("new_x");
    return (parameters, weights) ->
        Vectors.join(parameters.membership(columns, inputs.settings().newRows()));
  }

  private Evaluator<StrataParameters> posterior() {
    StrataCurves curves = new StrataCurves(inputs.cohort());
    double[][] columns = inputs.newColumns("new_x");
    return (parameters, weights) ->
        Vectors.join(
            curves.posterior(parameters, columns, inputs.integers("new_arm"), inputs.outcomes()));
  }

  private Result monotonicity() {
    Monotonicity check = Monotonicity.of(inputs.cohort(), inputs.weights(), inputs.clusters());
    return new Result()
        .with("time", check.time())
        .with("incidence", check.control(), check.treated())
        .with("variance", check.variance());
  }

  @Override
  public double[] pack(StrataParameters parameters) {
    return Packing.pack(
        parameters.centre(),
        Packing.pack(parameters.blocks().values().toArray(new double[0][])),
        Packing.pack(parameters.jumps()));
  }

  @Override
  public StrataParameters unpack(double[] saved) {
    double[][] parts = Packing.unpack(saved);
    return new StrataParameters(
        parts[0],
        StrataParameters.split(Vectors.join(Packing.unpack(parts[1]))),
        Packing.unpack(parts[2]));
  }
}
