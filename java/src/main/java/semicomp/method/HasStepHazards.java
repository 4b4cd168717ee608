package semicomp.method;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import semicomp.multistate.Estimands;
import semicomp.multistate.Estimated;
import semicomp.multistate.HiddenChange;
import semicomp.multistate.HiddenConfounder;
import semicomp.multistate.Population;

/** A mediation method whose curves come from step hazards, or are corrected from such curves. */
public interface HasStepHazards<P> extends HasHiddenChange<P> {
  /** The hazards of any estimate under its weights. */
  BiFunction<P, double[], Estimated> stepHazards();

  /** The estimands that hidden confounding applies to, which come first among the curves. */
  Estimands confoundedEstimands();

  /** The subjects of the request: the cohort, or new ones. */
  Population population();

  /** What allows for the fitting of weights in an influence, if they are fitted. */
  default Optional<Consumer<double[]>> correction(P fitted) {
    return Optional.empty();
  }

  @Override
  default Evaluator<P> hiddenChange(HiddenConfounder confounder, Inputs inputs, double tolerance) {
    BiFunction<P, double[], Estimated> hazards = stepHazards();
    Population population = population();
    return (parameters, weights) -> {
      HiddenChange change =
          new HiddenChange(
              hazards.apply(parameters, weights).model(),
              confoundedEstimands(),
              inputs.horizons(),
              confounder);
      return inputs.has("new_x")
          ? change.each(population, tolerance)
          : change.average(population, weights, tolerance);
    };
  }
}
