package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Lets a few DataNodes at a time send their full reports, which they hold back until they have a
 * lease. All at once, as after a restart, those would leave no handler for heartbeats.
 */
final class ReportLeases {
  static final long NONE = 0;
  static final int MAX_HOLDERS = 3;
  static final Duration LIFETIME = Duration.ofMinutes(5);

  // Any but NONE will do, since no report is refused.
  private static final long LEASE = 1;

  private final Clock clock;
  private final Map<String, Long> grantedAt = new HashMap<>();

  ReportLeases(Clock clock) {
    this.clock = clock;
  }

  /** A lease, or {@link #NONE} if the node has to ask again. */
  synchronized long grant(String uuid) {
    long now = clock.nanos();
    grantedAt.remove(uuid);
    grantedAt.values().removeIf(then -> now - then > LIFETIME.toNanos());
    if (grantedAt.size() >= MAX_HOLDERS) {
      return NONE;
    }
    grantedAt.put(uuid, now);
    return LEASE;
  }

  synchronized void release(String uuid) {
    grantedAt.remove(uuid);
  }
}
