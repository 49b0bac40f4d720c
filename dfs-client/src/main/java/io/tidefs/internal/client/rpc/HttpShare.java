package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.message.Request;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Shows the platform the load on one deployment's links, which it cannot see.
 *
 * <p>A platform adds an instance when all slots of the others are taken. So a share of the calls is
 * followed by an invocation, which stands for all calls since the last one: it occupies a slot for
 * a fixed fraction of the time that they took together. By Little's law, the slots in use are then
 * that fraction of the calls in flight, summed over all clients and whatever the share is.
 */
final class HttpShare {
  private static final int BURST = 5;
  private static final long MAX_OCCUPATION_NANOS =
      TimeUnit.MILLISECONDS.toNanos(Request.Occupy.MAX_MILLIS);

  // So that a trickle of calls keeps its instance from being paused or removed.
  private static final long LONGEST_GAP_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final int WEIGHT_WHEN_THRASHING = 4;

  private final double share;
  private final long intervalNanos;
  private final double slotsPerCall;
  private final AtomicLong owedNanos = new AtomicLong();

  private volatile long dueAt;
  private volatile long lastAt;

  HttpShare(Tuning tuning, long now) {
    share = tuning.httpShare();
    intervalNanos = TimeUnit.SECONDS.toNanos(1) / tuning.httpShareCap();
    slotsPerCall = (double) tuning.actionConcurrency() / tuning.callsPerInstance();
    dueAt = now;
    lastAt = now;
  }

  /**
   * Counts a call on a link, and returns the invocation to make now, if any.
   *
   * @param thrashing whether the deployment needs more cache, and so more instances for its load
   */
  Request.@Nullable Occupy afterCall(
      long tookNanos, long now, boolean thrashing, RandomGenerator random) {
    int weight = thrashing ? WEIGHT_WHEN_THRASHING : 1;
    long owed = owedNanos.addAndGet((long) (tookNanos * slotsPerCall * weight));
    boolean drawn =
        random.nextDouble() < share * weight
            || (share > 0 && (owed >= MAX_OCCUPATION_NANOS || now - lastAt >= LONGEST_GAP_NANOS));
    if (!drawn || !isWithinCap(now) || !takeTurn(now)) {
      return null;
    }
    long nanos = Math.min(MAX_OCCUPATION_NANOS, owedNanos.getAndSet(0));
    return new Request.Occupy((int) TimeUnit.NANOSECONDS.toMillis(nanos));
  }

  /** An invocation costs as much as dozens of calls on a link. */
  private boolean isWithinCap(long now) {
    return dueAt - now <= (BURST - 1) * intervalNanos;
  }

  private synchronized boolean takeTurn(long now) {
    if (!isWithinCap(now)) {
      return false;
    }
    dueAt = now + Math.max(0, dueAt - now) + intervalNanos;
    lastAt = now;
    return true;
  }
}
