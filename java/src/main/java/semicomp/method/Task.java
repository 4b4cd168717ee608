package semicomp.method;

import semicomp.inference.Workers;

/**
 * Something that R can ask by name.
 *
 * @param <M> the ability that it needs of a method
 */
public record Task<M>(String name, Work<M> work) {
  /** What a task does. */
  public interface Work<M> {
    Result run(M method, Inputs inputs, Workers workers);
  }
}
