package io.tidefs.internal.cli.cluster;

import java.time.Duration;

/** Spaces out the starts of a service that keeps dying. Times are on the monotonic clock. */
final class Backoff {
  private static final long FIRST_GAP = Duration.ofMillis(500).toNanos();
  private static final long LONGEST_GAP = Duration.ofSeconds(16).toNanos();
  private static final long HEALTHY_LIFE = Duration.ofSeconds(10).toNanos();

  private long lastStart;
  private long gap;

  boolean allowsStart(long now) {
    return gap == 0 || now - lastStart >= gap;
  }

  /** Returns how long it is until another start is allowed. */
  Duration noteStart(long now) {
    lastStart = now;
    gap = Math.min(LONGEST_GAP, Math.max(FIRST_GAP, 2 * gap));
    return Duration.ofNanos(gap);
  }

  void noteAlive(long now) {
    if (now - lastStart >= HEALTHY_LIFE) {
      gap = 0;
    }
  }
}
