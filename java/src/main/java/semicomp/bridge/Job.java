package semicomp.bridge;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import semicomp.inference.Workers;
import semicomp.method.Result;

/** Work that runs on Java threads while R waits in short spells, so that Ctrl-C gets through. */
public final class Job {
  private final Workers workers;
  private final Thread thread;
  private volatile Result result = new Result();
  private volatile String failure = "";
  private volatile String trace = "";

  private Job(Function<Workers, Result> work, int threads) {
    workers = new Workers(threads);
    thread = new Thread(new Runner(work), "semicomp-job");
    thread.setDaemon(true);
  }

  static Job start(Function<Workers, Result> work, int threads) {
    Job job = new Job(work, threads);
    job.thread.start();
    return job;
  }

  /** Waits at most this long, and returns as soon as the work ends; true if it has. */
  public boolean await(int milliseconds) throws InterruptedException {
    thread.join(milliseconds);
    return !thread.isAlive();
  }

  /** The number of replicates or starts finished. */
  public int progress() {
    return workers.done();
  }

  /** Stops the work, waits briefly for its threads, and drops any result; true if they ended. */
  public boolean cancel() throws InterruptedException {
    thread.interrupt();
    boolean ended = await(800);
    result = new Result();
    return ended;
  }

  /** Empty after success; else "memory", "cancelled" or "engine". */
  public String failure() {
    return failure;
  }

  /** The stack trace of an engine failure, for bug reports. */
  public String trace() {
    return trace;
  }

  /** The names of the vectors in the result. */
  public String[] names() {
    return result.names();
  }

  /** Hands over one vector of the result. */
  public double[] take(String name) {
    return result.take(name);
  }

  /** Lets go of the request as it starts, since R frees its handle on the job only much later. */
  private final class Runner implements Runnable {
    private Function<Workers, Result> pending;

    Runner(Function<Workers, Result> work) {
      pending = work;
    }

    @Override
    public void run() {
      Function<Workers, Result> work = pending;
      pending = null;
      try {
        result = work.apply(workers);
      } catch (OutOfMemoryError e) {
        failure = "memory";
      } catch (CancellationException e) {
        failure = "cancelled";
      } catch (RuntimeException | Error e) {
        StringWriter text = new StringWriter();
        e.printStackTrace(new PrintWriter(text));
        trace = text.toString();
        failure = "engine";
      }
    }
  }
}
