package semicomp.method;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import semicomp.cohort.Clock;
import semicomp.cohort.UnderObservation;
import semicomp.inference.Workers;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.Estimator;
import semicomp.multistate.HiddenChange;
import semicomp.multistate.HiddenConfounder;
import semicomp.multistate.HiddenInfluence;
import semicomp.multistate.Influence;
import semicomp.multistate.Population;
import semicomp.numeric.Vectors;

/** Adds what a hidden confounder changes to any method's curves, if the request names one. */
public final class Confounding {
  /** The change may err by this multiple of the accuracy of the curves themselves. */
  private static final double LOOSER = 100;

  private record Options(double hiddenSd, double hiddenLoading) {}

  private Confounding() {}

  private static Optional<HiddenConfounder> named(Inputs inputs) {
    Options options = inputs.options(Options.class);
    if (options.hiddenSd == 0) {
      return Optional.empty();
    }
    // A regression's exposures are no arms, and share the whole cohort's follow-up.
    boolean exposed = inputs.has("new_illness");
    List<UnderObservation> observed =
        IntStream.range(0, inputs.clock() == Clock.RESET ? Math.max(2, inputs.arms()) : 0)
            .mapToObj(
                z ->
                    new UnderObservation(
                        inputs.cohort(),
                        inputs.weights(),
                        arm -> exposed || arm == z,
                        inputs.settings().from()))
            .toList();
    return Optional.of(new HiddenConfounder(options.hiddenSd, options.hiddenLoading, observed));
  }

  /** What a confounder changes in some curves, to within a tolerance. */
  interface Change<P> {
    Evaluator<P> by(HiddenConfounder confounder, double tolerance);
  }

  private static <P> Change<P> of(HasCurves<P> method, Inputs inputs) {
    return (confounder, tolerance) ->
        ((HasHiddenChange<P>) method).hiddenChange(confounder, inputs, tolerance);
  }

  private static <P> double[] fitsOwn(
      Method<P> method, Change<P> change, HiddenConfounder confounder, Inputs inputs) {
    return change
        .by(confounder, LOOSER * inputs.settings().accuracy())
        .at(inputs.fitted(method), inputs.weights());
  }

  private static double[] plus(double[] values, double[] change) {
    Vectors.addScaled(values, 1, change, 0, change.length);
    return values;
  }

  /** A method's curves with its own change. */
  public static <P> Evaluator<P> added(HasCurves<P> method, Evaluator<P> curves, Inputs inputs) {
    return added(method, of(method, inputs), curves, inputs);
  }

  /** The fit's own change is found closely, and how it moves with the estimate roughly. */
  static <P> Evaluator<P> added(
      Method<P> method, Change<P> change, Evaluator<P> curves, Inputs inputs) {
    Optional<HiddenConfounder> confounder = named(inputs);
    if (confounder.isEmpty()) {
      return curves;
    }
    Evaluator<P> rough = change.by(confounder.get(), Double.POSITIVE_INFINITY);
    double[] rest = fitsOwn(method, change, confounder.get(), inputs);
    Vectors.addScaled(rest, -1, rough.at(inputs.fitted(method), inputs.weights()));
    return (parameters, weights) ->
        plus(plus(curves.at(parameters, weights), rough.at(parameters, weights)), rest);
  }

  /** As {@link HasCurveVariance#influence}, with the influence on the change. */
  static <P> double[] influence(
      HasCurveVariance<P> method, Inputs inputs, Workers workers, Influence.Sink sink) {
    P fitted = inputs.fitted(method);
    Optional<HiddenConfounder> confounder = named(inputs);
    if (confounder.isEmpty()) {
      return method.influence(fitted, inputs.horizons(), workers, sink);
    }
    HasStepHazards<P> able = (HasStepHazards<P>) method;
    Estimated fit = able.stepHazards().apply(fitted, inputs.weights());
    Estimands estimands = able.confoundedEstimands();
    HiddenChange change =
        new HiddenChange(fit.model(), estimands, inputs.horizons(), confounder.get());
    List<Estimator> estimators = fit.estimators().get();
    Population population = able.population();
    IntFunction<HiddenInfluence> ofRow =
        row ->
            inputs.has("new_x")
                ? HiddenInfluence.onSubject(change, estimators, population, row)
                : HiddenInfluence.onAverage(
                    change, estimators, able.correction(fitted), population, inputs.weights());
    Influence.Sink adding = new Adding(sink, ofRow, estimands.regimes().size());
    return plus(
        method.influence(fitted, inputs.horizons(), workers, adding),
        fitsOwn(method, of(method, inputs), confounder.get(), inputs));
  }

  /** Adds the influence on the change to that on the curves, for one row of results at a time. */
  private static final class Adding implements Influence.Sink {
    private final Influence.Sink sink;
    private final IntFunction<HiddenInfluence> ofRow;
    private final int regimes;
    private HiddenInfluence current;
    private int row;

    Adding(Influence.Sink sink, IntFunction<HiddenInfluence> ofRow, int regimes) {
      this.sink = sink;
      this.ofRow = ofRow;
      this.regimes = regimes;
      current = ofRow.apply(0);
    }

    @Override
    public void accept(int firstCurve, int horizon, double[][] influence) {
      if (firstCurve / regimes != row) {
        row = firstCurve / regimes;
        current = ofRow.apply(row);
      }
      for (int k = 0; k < influence.length; k++) {
        current.addTo(firstCurve % regimes + k, horizon, influence[k]);
      }
      sink.accept(firstCurve, horizon, influence);
    }
  }
}
