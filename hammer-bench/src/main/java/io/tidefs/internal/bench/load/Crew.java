package io.tidefs.internal.bench.load;

import io.tidefs.internal.bench.BenchFailure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Threads that each repeat a step until it returns false, one of them fails, or they are stopped.
 */
final class Crew implements AutoCloseable {
  /** For work off the clock, which should not make an elastic system scale out. */
  static final int SET_UP_THREADS = 64;

  private static final Duration LONGEST_STEP = Duration.ofMinutes(2);
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(20);
  private static final Duration POLL = Duration.ofSeconds(1);

  private final List<Member> members = new ArrayList<>();
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final AtomicInteger running;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean stopping;

  /** The step is given the thread's number. Nothing runs before {@link #release}. */
  Crew(int threads, IntPredicate step) {
    running = new AtomicInteger(threads);
    for (int number = 0; number < threads; number++) {
      Member member = new Member(number, step);
      members.add(member);
      Thread thread = new Thread(member, "bench-" + number);
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Runs the task once for each number below {@code count}. */
  static void forEach(int count, int threads, IntConsumer task) throws InterruptedException {
    AtomicInteger next = new AtomicInteger();
    IntPredicate step =
        thread -> {
          int item = next.getAndIncrement();
          if (item < count) {
            task.accept(item);
          }
          return item < count;
        };
    try (Crew crew = new Crew(Math.max(1, Math.min(count, threads)), step)) {
      crew.release();
      crew.join();
    }
  }

  void release() {
    released.complete(true);
  }

  /** Lets each thread end after its present step. */
  void stop() {
    stopping = true;
  }

  /** Whether all threads ended in time. Throws the first failure of a step. */
  boolean await(Duration time) throws InterruptedException {
    boolean done = endsWithin(time);
    Throwable failed = failure.get();
    if (failed != null) {
      throw new BenchFailure(BenchFailure.describe(failed), failed);
    }
    long now = System.nanoTime();
    if (members.stream().anyMatch(member -> member.isStuck(now))) {
      throw new BenchFailure("a call got no answer in " + LONGEST_STEP.toSeconds() + " s");
    }
    return done;
  }

  void join() throws InterruptedException {
    boolean done;
    do {
      done = await(POLL);
    } while (!done);
  }

  /**
   * Waits for the calls in flight instead of interrupting them: an abandoned create could land
   * after the clean-up and bring its parent directories back.
   */
  @Override
  public void close() {
    stop();
    release();
    ended.completeOnTimeout(false, CLOSE_WAIT.toSeconds(), TimeUnit.SECONDS).join();
  }

  private boolean endsWithin(Duration time) throws InterruptedException {
    try {
      return ended.get(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new AssertionError("never completed with a failure", e);
    }
  }

  private final class Member implements Runnable {
    private final int number;
    private final IntPredicate step;
    private volatile long stepStart = System.nanoTime();
    private volatile boolean gone;

    Member(int number, IntPredicate step) {
      this.number = number;
      this.step = step;
    }

    @Override
    public void run() {
      try {
        released.join();
        while (!stopping && step.test(number)) {
          stepStart = System.nanoTime();
        }
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
        stop();
      } finally {
        gone = true;
        if (running.decrementAndGet() == 0) {
          ended.complete(true);
        }
      }
    }

    boolean isStuck(long now) {
      return !gone && now - stepStart > LONGEST_STEP.toNanos();
    }
  }
}
