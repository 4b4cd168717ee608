package semicomp.numeric;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs a few numbered parts of one computation, each of which writes only to its own room. */
public interface Parallel {
  /** One after another, on the caller's thread. */
  Parallel NONE = (count, part) -> IntStream.range(0, count).forEach(part);

  /** Returns when all are done. */
  void each(int count, IntConsumer part);
}
