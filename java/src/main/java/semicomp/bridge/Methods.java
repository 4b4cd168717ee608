package semicomp.bridge;

import java.util.List;
import semicomp.inference.Workers;
import semicomp.method.DataTasks;
import semicomp.method.Inputs;
import semicomp.method.PathTasks;
import semicomp.method.Registration;
import semicomp.method.Result;

/** The one place that names the methods. */
final class Methods {
  private static final List<Registration<?>> ALL =
      List.of(
          semicomp.aft.AftMethod.REGISTRATION,
          semicomp.bayes.BayesMethod.REGISTRATION,
          semicomp.cox.CoxMethod.REGISTRATION,
          semicomp.interventional.InterventionalMethod.REGISTRATION,
          semicomp.interventional.InterventionalMethod.WITH_VISITS,
          semicomp.marginal.MarginalMethod.REGISTRATION,
          semicomp.natural.NaturalMethod.REGISTRATION,
          semicomp.natural.RobustMethod.REGISTRATION,
          semicomp.parametric.ParametricMethod.REGISTRATION,
          semicomp.strata.StrataMethod.REGISTRATION);

  private Methods() {}

  /** Sends a request to the method that it names, to the data alone, or to a planned trial. */
  static Result run(Inputs inputs, Workers workers) {
    String name = Inputs.present(inputs.settings().method(), "method");
    if (name.equals("data")) {
      return DataTasks.run(inputs);
    }
    if (name.equals("design")) {
      return PathTasks.ofTrial(inputs, workers);
    }
    return ALL.stream()
        .filter(method -> method.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("the engine does not know " + name))
        .run(inputs, workers);
  }
}
