package semicomp.family;

/** One transition's hazard given a frailty of one. It serves one thread. */
interface Shape {
  /** Moves to the baseline's parameters. */
  void moveTo(double[] parameters);

  /** Writes the cumulative hazard at each instant, and the log hazard where there is an event. */
  void forward(Instants at, double[] predictor, Trace trace);

  /**
   * Differentiates a weighted sum of those, over some instants: adds its derivatives in the
   * predictors, and keeps those in the parameters for {@link #drain}.
   */
  void backward(Instants at, int from, int to, Trace trace, double[] byPredictor);

  /** The derivatives that were kept, which are then forgotten. */
  double[] drain();

  /**
   * What the two passes hand over at each instant.
   *
   * @param byCumulative the weight of the cumulative hazard in the sum
   * @param byLogHazard that of the log hazard
   * @param kept whatever the shape wants to keep between the passes
   */
  record Trace(
      double[] cumulative,
      double[] logHazard,
      double[] byCumulative,
      double[] byLogHazard,
      double[] kept) {
    static Trace withRoom(int size) {
      return new Trace(
          new double[size], new double[size], new double[size], new double[size], new double[size]);
    }
  }
}
