package io.tidefs.internal.platform;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The process that stands for an instance's container, and how to reach it. */
record ActionProcess(Process process, int port, String token, Path log) {
  boolean isAlive() {
    return process.isAlive();
  }

  /** Sends SIGTERM now and SIGKILL after the grace, as Kubernetes does. Does not wait. */
  void stop(Duration grace) {
    process.destroy();
    CompletableFuture.delayedExecutor(grace.toNanos(), TimeUnit.NANOSECONDS, Runnable::run)
        .execute(process::destroyForcibly);
  }

  /** Leaves the token out. */
  @Override
  public String toString() {
    return "process " + process.pid();
  }
}
