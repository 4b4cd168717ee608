package semicomp.multistate;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A state model with a hazard for every process in every arm.
 *
 * @param hazards by arm and then process
 */
public record FittedModel(StateModel states, List<Hazard> hazards) {
  /** The number of a hazard. */
  public int number(int arm, int process) {
    return arm * states.processes().size() + process;
  }

  /** The arm that a hazard belongs to. */
  int arm(int hazard) {
    return hazard / states.processes().size();
  }

  /** The process that a hazard belongs to. */
  public StateModel.CountingProcess process(int hazard) {
    return states.processes().get(hazard % states.processes().size());
  }

  /** Each hazard's link. */
  StateModel.Link[] links() {
    return IntStream.range(0, hazards.size())
        .mapToObj(h -> process(h).link())
        .toArray(StateModel.Link[]::new);
  }

  /** Some subjects' linear predictors, with the terms of the states at zero. */
  public Rows rows(double[][] covariates, double[] weights) {
    return new Rows(
        hazards.stream()
            .map(Hazard::fitted)
            .map(
                own ->
                    own.predictor(
                        own.coefficients().length == 0 ? new double[0][] : covariates,
                        weights.length))
            .toArray(double[][]::new),
        weights);
  }
}
