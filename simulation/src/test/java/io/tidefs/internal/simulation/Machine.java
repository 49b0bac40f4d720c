package io.tidefs.internal.simulation;

import io.tidefs.internal.protocol.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** One process, with a clock of its own. It can be frozen, and killed. */
final class Machine implements Clock, Executor {
  /** What a thread does. Nothing interrupts one, and an exception ends the run. */
  @FunctionalInterface
  interface Task {
    void run() throws Exception;
  }

  private final String name;
  private final Scheduler scheduler;
  private final Weather weather;
  private final long clockOffset;
  private final double clockRate;
  private long frozenUntil;
  private boolean dead;

  Machine(String name, Scheduler scheduler, Weather weather) {
    this.name = name;
    this.scheduler = scheduler;
    this.weather = weather;
    this.clockOffset = weather.random().nextLong();
    this.clockRate = weather.random().nextDouble(0.9, 1.1);
  }

  /** Runs an action here after that long, or after the thaw, or never if this machine is dead. */
  void post(long nanos, Runnable action) {
    scheduler.after(
        nanos,
        () -> {
          if (isFrozen()) {
            // What has piled up comes back in any order.
            post(frozenUntil - scheduler.now() + weather.delay(), action);
          } else if (!dead) {
            action.run();
          }
        });
  }

  void start(Task task) {
    post(
        weather.delay(),
        scheduler.starting(
            () -> {
              try {
                task.run();
              } catch (Exception e) {
                throw new AssertionError("A thread of " + name + " failed", e);
              }
            }));
  }

  void freeze(long nanos) {
    frozenUntil = Math.max(frozenUntil, scheduler.now() + nanos);
  }

  void kill() {
    dead = true;
  }

  boolean isFrozen() {
    return !dead && scheduler.now() < frozenUntil;
  }

  boolean isDead() {
    return dead;
  }

  @Override
  public void execute(Runnable task) {
    start(task::run);
  }

  @Override
  public long wallMillis() {
    return (clockOffset >>> 24) + (nanos() - clockOffset) / Weather.MILLI;
  }

  @Override
  public long nanos() {
    return clockOffset + (long) (scheduler.now() * clockRate);
  }

  @Override
  public void sleep(long nanos) {
    await(new CompletableFuture<>(), nanos);
  }

  @Override
  public <T> Optional<T> await(CompletableFuture<T> future, long nanos) {
    if (!future.isDone()) {
      scheduler.suspend(
          resume -> {
            future.thenRun(() -> post(weather.delay(), resume));
            post((long) (Math.max(0, nanos) / clockRate) + Weather.MICRO, resume);
          });
    }
    return Optional.ofNullable(future.getNow(null));
  }

  @Override
  public String toString() {
    return name;
  }
}
