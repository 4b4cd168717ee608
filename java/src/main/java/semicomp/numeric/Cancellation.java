package semicomp.numeric;

import java.util.concurrent.CancellationException;

/** Lets long loops notice that the user has pressed Ctrl-C. */
public final class Cancellation {
  private Cancellation() {}

  /** Throws if this thread has been interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }
}
