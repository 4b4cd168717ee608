package semicomp.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import semicomp.numeric.Cancellation;
import semicomp.numeric.Parallel;
import semicomp.numeric.Vectors;

/**
 * Runs numbered tasks on several threads and counts those that are done. An executor would leave
 * the caller idle, and its {@code invokeAll} would go on after a failure.
 */
public final class Workers {
  /** The terms of a sum that are held at once. */
  private static final int AT_ONCE = 16;

  private static final int LARGE = 20_000;

  private final int threads;
  private final AtomicInteger done = new AtomicInteger();

  /** Workers that use at most this many threads, the caller's among them. */
  public Workers(int threads) {
    this.threads = threads;
  }

  /** The number of tasks finished so far. */
  public int done() {
    return done.get();
  }

  /** Counts one step of a long task as if it were a task. */
  public void tick() {
    done.incrementAndGet();
  }

  /** The tasks' results in order. No thread outlives the call, even if it fails or is cancelled. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Runnable loop =
        () -> {
          try {
            for (int k = next.getAndIncrement();
                k < count && failure.get() == null;
                k = next.getAndIncrement()) {
              Cancellation.check();
              results.set(k, task.apply(k));
              done.incrementAndGet();
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
          }
        };
    List<Thread> helpers = new ArrayList<>();
    try {
      for (int t = 1; t < Math.min(threads, count); t++) {
        Thread helper = new Thread(loop, "semicomp-worker");
        helper.setDaemon(true);
        helper.start();
        helpers.add(helper);
      }
      loop.run();
    } finally {
      join(helpers, failure);
    }
    if (failure.get() instanceof Error error) {
      throw error;
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
    List<T> ordered = new ArrayList<>(count);
    for (int k = 0; k < count; k++) {
      ordered.add(results.get(k));
    }
    return ordered;
  }

  /** These threads for the parts of one fit, if it has enough subjects to repay starting them. */
  public Parallel forParts(int subjects) {
    return subjects < LARGE || threads == 1
        ? Parallel.NONE
        : (count, part) ->
            new Workers(threads)
                .map(
                    count,
                    k -> {
                      part.accept(k);
                      return k;
                    });
  }

  /** The sum of the tasks' vectors, added in order so that the number of threads cannot show. */
  public double[] sum(int count, int length, IntFunction<double[]> task) {
    double[] sum = new double[length];
    for (int next = 0; next < count; next += AT_ONCE) {
      int first = next;
      map(Math.min(AT_ONCE, count - first), k -> task.apply(first + k))
          .forEach(term -> Vectors.addScaled(sum, 1, term));
    }
    return sum;
  }

  private static void join(List<Thread> helpers, AtomicReference<Throwable> failure) {
    for (Thread helper : helpers) {
      while (helper.isAlive()) {
        if (failure.get() != null) {
          helpers.forEach(Thread::interrupt);
        }
        try {
          helper.join();
        } catch (InterruptedException e) {
          failure.compareAndSet(null, new CancellationException());
        }
      }
    }
  }
}
