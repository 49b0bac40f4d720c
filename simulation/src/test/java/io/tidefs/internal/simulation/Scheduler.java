package io.tidefs.internal.simulation;

import io.tidefs.internal.protocol.Threads;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Simulated time, and threads that take turns in it. Only one thread runs at any moment, and the
 * order of events alone says which, so a run depends on nothing but its seed.
 *
 * <p>A thread that waits runs the next events itself, until one of them resumes some thread.
 */
final class Scheduler {
  private static final Executor CARRIERS = Executors.newCachedThreadPool(Threads.named("fiber"));
  private static final long MAX_EVENTS = 5_000_000;

  private record Event(long time, long number, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return time != other.time
          ? Long.compare(time, other.time)
          : Long.compare(number, other.number);
    }
  }

  /** Unwinds the threads that are still waiting when a run is over. */
  private static final class Over extends Error {
    private static final long serialVersionUID = 1;

    Over() {
      super(null, null, false, false);
    }
  }

  /** One simulated thread. It borrows a real one from its first turn to its end. */
  private static final class Fiber {
    private final Runnable body;
    private Thread carrier;

    Fiber(Runnable body) {
      this.body = body;
    }
  }

  private final Queue<Event> events = new PriorityQueue<>();
  private final Set<Fiber> started = new HashSet<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final Consumer<String> trace;
  private long now;
  private long numbers;
  private Fiber resumed;
  private volatile Fiber running;

  /** Takes where to write what happens, or null. */
  Scheduler(Consumer<String> trace) {
    this.trace = trace;
  }

  /** Runs the script as the first thread, and with it all that it sets off, until it returns. */
  void run(Runnable script) throws ExecutionException, InterruptedException {
    switchTo(
        new Fiber(
            () -> {
              script.run();
              ended.complete(true);
            }));
    try {
      ended.get();
    } finally {
      started.forEach(fiber -> LockSupport.unpark(fiber.carrier));
    }
  }

  long now() {
    return now;
  }

  void trace(Supplier<String> line) {
    if (trace != null && !ended.isDone()) {
      trace.accept("%12.6f  %s".formatted(now / 1e9, line.get()));
    }
  }

  /** The action must not wait for anything. */
  void after(long nanos, Runnable action) {
    if (!ended.isDone()) {
      events.add(new Event(now + nanos, numbers++, action));
    }
  }

  /** An event that starts a thread. */
  Runnable starting(Runnable body) {
    return () -> resumed = new Fiber(body);
  }

  /** Hands over an event that resumes this thread the first time it is run, and waits for that. */
  void suspend(Consumer<Runnable> arrange) {
    endIfOver();
    Fiber self = running;
    AtomicBoolean woken = new AtomicBoolean();
    arrange.accept(() -> resumed = woken.getAndSet(true) ? null : self);
    Fiber next = nextFiber();
    if (next != self) {
      switchTo(next);
      while (running != self) {
        endIfOver();
        LockSupport.park();
      }
    }
  }

  private void carry(Fiber first) {
    try {
      Fiber fiber = first;
      while (fiber.carrier == null) {
        fiber.carrier = Thread.currentThread();
        running = fiber;
        started.add(fiber);
        fiber.body.run();
        endIfOver();
        started.remove(fiber);
        fiber = nextFiber();
      }
      switchTo(fiber);
    } catch (RuntimeException | Error e) {
      ended.completeExceptionally(e);
    }
  }

  private Fiber nextFiber() {
    resumed = null;
    try {
      while (resumed == null) {
        if (numbers > MAX_EVENTS) {
          throw new IllegalStateException("The run does not come to an end");
        }
        Event event = events.remove();
        now = event.time;
        event.action.run();
      }
      return resumed;
    } catch (RuntimeException e) {
      // It has nothing to do with the thread that happens to run the events, which might catch it.
      ended.completeExceptionally(e);
      throw new Over();
    }
  }

  private void switchTo(Fiber next) {
    Thread carrier = next.carrier;
    running = next;
    if (carrier == null) {
      CARRIERS.execute(() -> carry(next));
    } else {
      LockSupport.unpark(carrier);
    }
  }

  private void endIfOver() {
    if (ended.isDone()) {
      throw new Over();
    }
  }
}
