package semicomp.method;

import semicomp.prediction.Forecast;
import semicomp.prediction.NewRows;

/** A regression on the three transitions, from which any subject's future can be predicted. */
public interface HasPredictions<P> extends Method<P> {
  /** From parameters that were fitted under the given case weights. */
  Forecast forecast(P parameters, double[] weights, NewRows rows);
}
