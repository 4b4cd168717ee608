package semicomp.multistate;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The counterfactual worlds whose curves are wanted together (docs/methods.md, section 14). */
public record Worlds(List<World> list) {
  /** Those of the direct and indirect effects between the first two arms. */
  public static final Worlds USUAL = againstFirst(2);

  /** The arm that each kind of event follows; illness may be {@link Regime#NEVER}. */
  public record World(int confounder, int illness, int death, int deathAfter) {
    /** An arm's own. */
    public static World of(int arm) {
      return new World(arm, arm, arm, arm);
    }
  }

  /** Those between the first arm and each other one, in the order in which R takes them. */
  public static Worlds againstFirst(int arms) {
    return new Worlds(
        IntStream.range(1, arms)
            .boxed()
            .flatMap(
                z ->
                    IntStream.range(0, 4)
                        .mapToObj(k -> new World(k / 2 * z, k % 2 * z, k / 2 * z, k / 2 * z)))
            .distinct()
            .toList());
  }

  /** From the four arms of one world after another. */
  public static Worlds of(List<Integer> arms) {
    return new Worlds(
        IntStream.range(0, arms.size() / 4)
            .mapToObj(k -> arms.subList(4 * k, 4 * k + 4))
            .map(own -> new World(own.get(0), own.get(1), own.get(2), own.get(3)))
            .toList());
  }

  public int size() {
    return list.size();
  }

  /** Something for each. */
  public <T> List<T> map(Function<World, T> each) {
    return list.stream().map(each).toList();
  }
}
