package io.tidefs.internal.cli.rollout;

import io.tidefs.internal.deploy.RefusedException;
import io.tidefs.internal.protocol.Backoff;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.store.StoreException;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;

/** Repeats steps while what they need is away, within one limit for all of them. */
final class Patience {
  private static final Backoff BACKOFF =
      new Backoff(Duration.ofMillis(250), Duration.ofSeconds(10));

  private final Duration limit;
  private final Clock clock;
  private final Consumer<String> progress;
  private final long began;

  /** Must be safe to repeat, and must end by itself. */
  interface Step {
    void run() throws IOException;
  }

  Patience(Duration limit, Clock clock, Consumer<String> progress) {
    this.limit = limit;
    this.clock = clock;
    this.progress = progress;
    this.began = clock.nanos();
  }

  /**
   * Returns when the step has succeeded. Every step is tried once, however late it is.
   *
   * @throws IOException with the last cause at the limit, or at once if waiting cannot help
   */
  void await(String what, Step step) throws IOException {
    for (int failures = 1; ; failures++) {
      try {
        step.run();
        return;
      } catch (IOException | StoreException e) {
        if (isFinal(e)) {
          throw new IOException(e.getMessage(), e);
        }
        long left = limit.toNanos() - (clock.nanos() - began);
        if (left <= 0) {
          throw new IOException(
              "Gave up on %s after %d s: %s".formatted(what, limit.toSeconds(), e.getMessage()), e);
        }
        progress.accept("Waiting for " + what + ": " + e.getMessage());
        pause(Math.min(left, BACKOFF.nanosAfter(failures, Threads.RANDOM)));
      }
    }
  }

  private static boolean isFinal(Exception failure) {
    return failure instanceof RefusedException
        || (failure instanceof StoreException store && store.kind() == StoreException.Kind.FATAL);
  }

  private void pause(long nanos) throws IOException {
    try {
      clock.sleep(nanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("Interrupted", e);
    }
  }
}
