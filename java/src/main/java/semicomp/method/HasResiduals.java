package semicomp.method;

import java.util.List;
import semicomp.inference.EventTally;

/** A method that says how many events of each kind it expects of each subject. */
public interface HasResiduals<P> extends Method<P> {
  Task<HasResiduals<?>> TALLIES =
      new Task<>("tallies", (method, inputs, workers) -> run(method, inputs));

  /** One for each baseline hazard, in their order. */
  List<EventTally> tallies(P fitted);

  private static <P> Result run(HasResiduals<P> method, Inputs inputs) {
    List<EventTally> tallies = method.tallies(inputs.fitted(method));
    return new Result()
        .withColumns("observed", tallies, EventTally::observed)
        .withColumns("expected", tallies, EventTally::expected);
  }
}
