package semicomp.method;

import semicomp.prediction.IllnessDeath;

/** A regression on the three transitions, from which any subject's future can be predicted. */
public interface HasPredictions<P> extends Method<P> {
  IllnessDeath predictor(P fitted);
}
