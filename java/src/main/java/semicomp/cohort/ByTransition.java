package semicomp.cohort;

import java.util.List;
import java.util.function.Function;
import semicomp.numeric.Vectors;

/** One value for each transition. */
public record ByTransition<T>(T illness, T death, T deathAfter) {
  /** Each transition itself. */
  public static final ByTransition<Transition> NAMES = of(transition -> transition);

  /** Makes the values in order. */
  public static <T> ByTransition<T> of(Function<Transition, T> value) {
    return new ByTransition<>(
        value.apply(Transition.ILLNESS),
        value.apply(Transition.DEATH),
        value.apply(Transition.DEATH_AFTER));
  }

  /** From three values in order. */
  public static <T> ByTransition<T> of(List<T> values) {
    return new ByTransition<>(values.get(0), values.get(1), values.get(2));
  }

  /** One transition's value. */
  public T get(Transition transition) {
    return switch (transition) {
      case ILLNESS -> illness;
      case DEATH -> death;
      case DEATH_AFTER -> deathAfter;
    };
  }

  /** A function of each value. */
  public <U> ByTransition<U> map(Function<T, U> function) {
    return of(transition -> function.apply(get(transition)));
  }

  /** The values in order. */
  public List<T> list() {
    return List.of(illness, death, deathAfter);
  }

  /** A vector from each value, end to end. */
  public double[] join(Function<T, double[]> vector) {
    return Vectors.join(map(vector).list().toArray(new double[0][]));
  }
}
