package io.tidefs.internal.bench.chaos;

import io.tidefs.internal.bench.BenchFailure;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** The threads of a run. A task that throws fails the run. */
final class TaskPool implements AutoCloseable {
  /** Longer than any call that ends by its timeout, and than the wait for a recovery. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);

  private static final long CLOSING_SECONDS = 10;

  interface Task {
    void run() throws InterruptedException;
  }

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Tally tally;

  TaskPool(Tally tally) {
    this.tally = tally;
  }

  void runAll(List<Task> tasks) throws InterruptedException {
    await(start(tasks));
  }

  /** Returns a latch that opens when all have ended. */
  CountDownLatch start(List<Task> tasks) {
    CountDownLatch running = new CountDownLatch(tasks.size());
    tasks.forEach(task -> threads.execute(() -> run(task, running)));
    return running;
  }

  void await(CountDownLatch running) throws InterruptedException {
    if (!running.await(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)) {
      throw new BenchFailure("a caller has hung for " + LONGEST_WAIT.toMinutes() + " minutes");
    }
  }

  private void run(Task task, CountDownLatch running) {
    try {
      task.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      if (!threads.isShutdown()) {
        tally.fail(BenchFailure.describe(e));
      }
    } finally {
      running.countDown();
    }
  }

  /** Lets calls that are under way end, or they could make a directory that was just removed. */
  @Override
  public void close() {
    tally.end();
    threads.shutdown();
    try {
      threads.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      threads.shutdownNow();
    }
  }
}
