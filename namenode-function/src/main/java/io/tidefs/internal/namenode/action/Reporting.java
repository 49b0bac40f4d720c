package io.tidefs.internal.namenode.action;

import io.tidefs.internal.namenode.telemetry.Telemetry;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Threads;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.store.StoreException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes an instance's reports on a thread of their own. */
final class Reporting {
  private static final Logger LOG = LoggerFactory.getLogger(Reporting.class);

  // With the time for leaving the group, below the 5 s that the local platform allows.
  private static final Duration LONGEST_GOODBYE = Duration.ofMillis(2500);
  private static final int LAST_ATTEMPTS = 5;

  private final Telemetry telemetry;
  private final Warnings warnings = new Warnings(LOG::warn, Clock.SYSTEM::nanos);
  private final PrintStream untapped = System.err;
  private final ExecutorService thread;

  /** From now on, what this process logs also goes to the store. */
  Reporting(Telemetry telemetry) {
    this.telemetry = telemetry;
    System.setErr(telemetry.tap(untapped));
    thread = Threads.repeat("reporting", Telemetry.PAUSE, () -> attempt(telemetry::report));
  }

  /** For an instance that could not start, in a process that may try again. */
  void abandon() {
    thread.shutdownNow();
    System.setErr(untapped);
  }

  /** Makes the last report, unless the store keeps it waiting. */
  void end() {
    try {
      Clock.SYSTEM.await(
          CompletableFuture.supplyAsync(
              () -> IntStream.range(0, LAST_ATTEMPTS).anyMatch(turn -> attempt(telemetry::end)),
              thread),
          LONGEST_GOODBYE.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean attempt(Runnable report) {
    try {
      report.run();
      return true;
    } catch (StoreException e) {
      if (e.kind() != StoreException.Kind.CONFLICT) {
        warnings.warn("Metrics and audit lines wait for the store: " + e.getMessage());
      }
      return false;
    }
  }
}
