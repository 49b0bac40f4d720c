package io.tidefs.internal.client.rpc;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/**
 * Picks the calls that go through the platform although there is a link. They are all that it sees
 * of the load, so they keep instances alive and add more. Each costs as much as dozens of calls on
 * a link, so their rate has a cap.
 */
final class HttpShare {
  private static final int BURST = 5;

  private final double share;
  private final long intervalNanos;
  private final LongSupplier nanoClock;
  private long dueAt;

  HttpShare(double share, int maxPerSecond, LongSupplier nanoClock) {
    this.share = share;
    this.intervalNanos = TimeUnit.SECONDS.toNanos(1) / maxPerSecond;
    this.nanoClock = nanoClock;
    this.dueAt = nanoClock.getAsLong();
  }

  boolean draw(RandomGenerator random) {
    return random.nextDouble() < share && isWithinCap();
  }

  /** Picks no call for that long. */
  synchronized void suspend(long nanos) {
    dueAt = nanoClock.getAsLong() + nanos + (BURST - 1) * intervalNanos;
  }

  private synchronized boolean isWithinCap() {
    long now = nanoClock.getAsLong();
    long ahead = Math.max(0, dueAt - now);
    if (ahead > (BURST - 1) * intervalNanos) {
      return false;
    }
    dueAt = now + ahead + intervalNanos;
    return true;
  }
}
