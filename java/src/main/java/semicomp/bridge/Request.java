package semicomp.bridge;

import java.util.HashMap;
import java.util.Map;
import semicomp.method.Inputs;

/**
 * What R asks for: options as JSON, and named arrays. Public methods return a value because rJava
 * does not check a void call for exceptions.
 */
public final class Request {
  private final String options;
  private final Map<String, Object> arrays = new HashMap<>();

  /** A request with the given options and no arrays yet. */
  public Request(String json) {
    options = json;
  }

  /** Adds a numeric vector, or a matrix by column. */
  public boolean put(String name, double[] values) {
    return arrays.put(name, values) == null;
  }

  /** Adds an integer vector. */
  public boolean put(String name, int[] values) {
    return arrays.put(name, values) == null;
  }

  /** Adds a logical vector. */
  public boolean put(String name, boolean[] values) {
    return arrays.put(name, values) == null;
  }

  /** Starts the work on a thread of its own, which takes the arrays with it. */
  public Job start() {
    Inputs inputs = new Inputs(options, Map.copyOf(arrays));
    arrays.clear();
    return Job.start(workers -> Methods.run(inputs, workers), inputs.settings().threads());
  }
}
