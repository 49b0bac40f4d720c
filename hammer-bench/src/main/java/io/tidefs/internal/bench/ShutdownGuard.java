package io.tidefs.internal.bench;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C or SIGTERM into an interrupt of the thread that made the guard, and holds the JVM up
 * until the guard is closed. So the ordinary way out of a failure also cleans up after a signal.
 */
public final class ShutdownGuard implements AutoCloseable {
  // Workers may take six minutes to stop, and only then are a cluster's settings restored.
  private static final Duration LONGEST_HOLD = Duration.ofMinutes(20);

  private final Thread owner = Thread.currentThread();
  private final Thread hook = new Thread(this::hold, "bench-shutdown");
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

  public ShutdownGuard() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      closed.complete(true);
    }
  }

  private void hold() {
    owner.interrupt();
    closed.completeOnTimeout(false, LONGEST_HOLD.toSeconds(), TimeUnit.SECONDS).join();
  }
}
