package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.Clock;
import java.time.Duration;

/**
 * Permission to answer from the cache. It ends before the coordinator can strike this member off,
 * so a writer that no longer waits for us can no longer be contradicted by us.
 */
public final class Lease {
  private final Clock clock;
  private volatile long endsAt;

  public Lease(Clock clock) {
    this.clock = clock;
    this.endsAt = clock.nanos();
  }

  public boolean isHeld() {
    return clock.nanos() - endsAt < 0;
  }

  /** Extends the lease, counting from when a renewal that has now been confirmed was sent. */
  public void extend(long sentAt, Duration timeout) {
    // The last third is the margin for clocks that run at different rates.
    endsAt = sentAt + timeout.toNanos() / 3 * 2;
  }

  void revoke() {
    endsAt = clock.nanos();
  }
}
