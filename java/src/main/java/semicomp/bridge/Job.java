package semicomp.bridge;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import semicomp.inference.Workers;
import semicomp.method.Result;

/**
 * Work that runs on Java threads while R waits in short spells, so that Ctrl-C gets through. It
 * takes no executor, since waiting for one needs memory, which the work may have used up.
 */
final class Job {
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

  boolean await(int milliseconds) throws InterruptedException {
    thread.join(milliseconds);
    return !thread.isAlive();
  }

  int progress() {
    return workers.done();
  }

  boolean cancel() throws InterruptedException {
    thread.interrupt();
    return await(800);
  }

  String failure() {
    return failure;
  }

  String trace() {
    return trace;
  }

  Result result() {
    return result;
  }

  /** Lets go of the request as it starts, so that the data are freed as soon as the work ends. */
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
