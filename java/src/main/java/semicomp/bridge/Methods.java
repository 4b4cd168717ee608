package semicomp.bridge;

import java.util.List;
import semicomp.inference.Workers;
import semicomp.method.DataTasks;
import semicomp.method.Inputs;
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

  /** Sends a request to the method that it names, or to the data alone. */
  static Result run(Inputs inputs, Workers workers) {
    String name = Inputs.present(inputs.settings().method(), "method");
    if (name.equals("data")) {
      return DataTasks.run(inputs);
    }
    return ALL.stream()
        .filter(method -> method.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("the engine does not know " + name))
        .run(inputs, workers);
  }
}
