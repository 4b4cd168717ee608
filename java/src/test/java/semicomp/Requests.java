package semicomp;

import com.google.gson.Gson;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import semicomp.cohort.Cohort;
import semicomp.cohort.Events;
import semicomp.inference.Workers;
import semicomp.method.Inputs;
import semicomp.method.Registration;
import semicomp.method.Result;
import semicomp.numeric.Vectors;

/** A study as R would send it to a method, with further options and arrays as a test needs. */
public record Requests(
    Registration<?> method, Map<String, Object> options, Map<String, Object> arrays) {
  /** The method on a study, not yet fitted. */
  public static Requests of(Registration<?> method, Samples.Study study) {
    Cohort cohort = study.cohort();
    return new Requests(
            method,
            Map.of(
                "threads",
                1,
                "tolerance",
                1e-10,
                "max_iterations",
                5000,
                "ties",
                "efron",
                "bootstrap",
                "resample",
                "accuracy",
                1e-6),
            Map.of())
        .array("times", cohort.times())
        .array("arm", cohort.arm())
        .events("illness", cohort.illness())
        .events("death", cohort.death())
        .array("x", Vectors.join(study.x()))
        .array("weights", study.weights())
        .option("estimands", List.of("hazard"));
  }

  private static Map<String, Object> with(Map<String, Object> map, String name, Object value) {
    Map<String, Object> more = new HashMap<>(map);
    more.put(name, value);
    return more;
  }

  public Requests option(String name, Object value) {
    return new Requests(method, with(options, name, value), arrays);
  }

  public Requests array(String name, Object value) {
    return new Requests(method, options, with(arrays, name, value));
  }

  public Requests events(String name, Events events) {
    return array(name + "_rank", events.rank()).array(name + "_seen", events.seen());
  }

  public Requests at(boolean area, double... times) {
    return option("area", area).array("at", times);
  }

  public Requests fitted() {
    return array("parameters", run("fit").take("parameters"));
  }

  public Inputs inputs(String task) {
    return new Inputs(new Gson().toJson(with(options, "task", task)), arrays, method::run);
  }

  public Result run(String task) {
    Inputs inputs = inputs(task);
    return method.run(inputs, new Workers(inputs.settings().threads()));
  }

  public double[] curves() {
    return run("curves").take("values");
  }
}
