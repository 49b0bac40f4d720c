package io.tidefs.internal.protocol;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Named daemon threads: nothing that TideFS starts in the background keeps a JVM alive. */
public final class Threads {
  /** Each thread's own generator, behind one object that threads can share. */
  public static final RandomGenerator RANDOM = () -> ThreadLocalRandom.current().nextLong();

  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

  /** A chore that may fail, and is then simply tried again at its next turn. */
  @FunctionalInterface
  public interface Chore {
    void run() throws IOException, InterruptedException;
  }

  private Threads() {}

  public static ThreadFactory named(String name) {
    AtomicInteger count = new AtomicInteger();
    return task -> {
      Thread thread = new Thread(task, "tidefs-" + name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }

  /** A pool that shrinks to nothing when idle, and rejects a task when its queue is full. */
  public static ExecutorService pool(String name, int threads, int queued) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads, threads, 60, TimeUnit.SECONDS, new LinkedBlockingQueue<>(queued), named(name));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** A pool that reuses an idle thread, starts one if none is, and rejects a task at its limit. */
  public static ExecutorService elastic(String name, int maxThreads) {
    return new ThreadPoolExecutor(
        0, maxThreads, 60, TimeUnit.SECONDS, new SynchronousQueue<>(), named(name));
  }

  /** Runs a chore after each pause, until the executor that is returned is shut down. */
  public static ExecutorService repeat(String name, Duration pause, Chore chore) {
    ScheduledExecutorService executor = Executors.newSingleThreadScheduledExecutor(named(name));
    Runnable guarded =
        () -> {
          try {
            chore.run();
          } catch (IOException | RuntimeException e) {
            LOG.warn("The {} chore failed and will be tried again: {}", name, e.toString());
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    var unused =
        executor.scheduleWithFixedDelay(
            guarded, pause.toNanos(), pause.toNanos(), TimeUnit.NANOSECONDS);
    return executor;
  }
}
