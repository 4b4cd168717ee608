package semicomp.method;

import java.util.function.Function;
import semicomp.inference.Perturbations;
import semicomp.prediction.NewRows;

/** A regression whose predictions have an analytic variance. */
public interface HasPredictionErrors<P> extends HasPredictions<P> {
  /**
   * The moves that serve some rows, given the times at which their predictions cut the baselines.
   */
  Function<double[], Perturbations<P>> perturbations(P fitted, NewRows rows);
}
