package semicomp.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import semicomp.inference.Workers;

/**
 * A method's name, how it is set up, and the tasks that it serves. A task that needs an ability
 * which the method lacks cannot be added.
 */
public final class Registration<M extends Method<?>> {
  private final String name;
  private final Function<Inputs, M> factory;
  private final List<Task<? super M>> tasks;

  private Registration(String name, Function<Inputs, M> factory, List<Task<? super M>> tasks) {
    this.name = name;
    this.factory = factory;
    this.tasks = tasks;
  }

  /** A method that can be fitted and refitted, set up from its record of options and the data. */
  public static <O extends Record, M extends Method<?>> Registration<M> of(
      String name, Class<O> options, BiFunction<O, Inputs, M> factory) {
    return new Registration<M>(
        name,
        inputs -> factory.apply(inputs.options(options), inputs),
        List.of(FitTasks.FIT, FitTasks.REFIT));
  }

  /** The same method with one more task. */
  public Registration<M> serving(Task<? super M> task) {
    List<Task<? super M>> more = new ArrayList<>(tasks);
    more.add(task);
    return new Registration<>(name, factory, more);
  }

  /** The name of its R function, without {@code scr_}. */
  public String name() {
    return name;
  }

  /** Runs the task that the inputs name. */
  public Result run(Inputs inputs, Workers workers) {
    String wanted = inputs.settings().task();
    for (Task<? super M> task : tasks) {
      if (task.name().equals(wanted)) {
        return task.work().run(factory.apply(inputs), inputs, workers);
      }
    }
    throw new IllegalArgumentException(name + " does not serve " + wanted);
  }
}
