package io.tidefs.internal.namenode.cache;

import java.util.concurrent.TimeUnit;

/** Judges, a few seconds at a time, whether the cache is far too small for what is asked of it. */
public final class ThrashMeter {
  private static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final int LEAST_REFETCHED = 200;
  private static final double REFETCHED_PER_CALL = 0.25;

  private long windowStart;
  private long callsBefore;
  private long refetchedBefore;
  private volatile boolean thrashing;

  public ThrashMeter(long now) {
    windowStart = now;
  }

  /** Takes running totals, from one thread. */
  public void update(long now, long calls, long refetched) {
    if (now - windowStart >= WINDOW_NANOS) {
      long lately = refetched - refetchedBefore;
      thrashing = lately >= LEAST_REFETCHED && lately > REFETCHED_PER_CALL * (calls - callsBefore);
      windowStart = now;
      callsBefore = calls;
      refetchedBefore = refetched;
    }
  }

  public boolean isThrashing() {
    return thrashing;
  }
}
