package semicomp.bridge;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import semicomp.method.Inputs;

/**
 * What R asks for, one job after another: options as JSON, and named arrays. R keeps one of these,
 * since a handle on a new object costs it more than a small job. Public methods return a value
 * because rJava does not check a void call for exceptions.
 */
public final class Request {
  private final Map<String, Object> arrays = new HashMap<>();
  private Optional<Job> job = Optional.empty();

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
  public boolean start(String options) {
    Inputs inputs = new Inputs(options, Map.copyOf(arrays), Methods::run);
    arrays.clear();
    job =
        Optional.of(
            Job.start(workers -> Methods.run(inputs, workers), inputs.settings().threads()));
    return true;
  }

  /** Waits at most this long, and returns as soon as the work ends; true if it has. */
  public boolean await(int milliseconds) throws InterruptedException {
    return job.orElseThrow().await(milliseconds);
  }

  /** The number of replicates or starts finished. */
  public int progress() {
    return job.orElseThrow().progress();
  }

  /** Empty after success; else "memory", "cancelled" or "engine". */
  public String failure() {
    return job.orElseThrow().failure();
  }

  /** The stack trace of an engine failure, for bug reports. */
  public String trace() {
    return job.orElseThrow().trace();
  }

  /** The names of the vectors in the result, between spaces. */
  public String names() {
    return String.join(" ", job.orElseThrow().result().names());
  }

  /** Hands over one vector of the result. */
  public double[] take(String name) {
    return job.orElseThrow().result().take(name);
  }

  /** Stops any work, waits briefly for its threads, and drops all data; true if they ended. */
  public boolean close() throws InterruptedException {
    Optional<Job> last = job;
    job = Optional.empty();
    arrays.clear();
    return last.isEmpty() || last.get().cancel();
  }
}
