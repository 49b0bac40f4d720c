package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.message.Request;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Says when a call on a link has taken so long that it should also be sent elsewhere. */
final class Stragglers {
  private static final int TIMES_THE_AVERAGE = 10;

  // A cache miss or a collection takes ten times as long as a hit, and is no reason.
  private static final long LEAST_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private static final int CALLS_AVERAGED = 64;

  // The budget: when all is slow, sending everything twice would only make it slower.
  private static final int CALLS_PER_RESEND = 100;
  private static final int MOST_SAVED = 64 * CALLS_PER_RESEND;

  private final AtomicLong readNanos = new AtomicLong();
  private final AtomicLong writeNanos = new AtomicLong();
  private final AtomicInteger saved = new AtomicInteger(MOST_SAVED);

  long patienceFor(Request<?> request) {
    return isLongByNature(request)
        ? Long.MAX_VALUE
        : Math.max(LEAST_PATIENCE_NANOS, TIMES_THE_AVERAGE * averageFor(request).get());
  }

  /** Threads may overwrite each other's samples, which an average can spare. */
  void answered(Request<?> request, long tookNanos) {
    if (!isLongByNature(request)) {
      AtomicLong average = averageFor(request);
      long before = average.get();
      average.lazySet(
          before + (Math.min(tookNanos, patienceFor(request)) - before) / CALLS_AVERAGED);
    }
    if (saved.get() < MOST_SAVED) {
      saved.incrementAndGet();
    }
  }

  /** Takes one resend from the budget, if there is one in it. */
  boolean mayResend() {
    return saved.getAndUpdate(left -> left < CALLS_PER_RESEND ? left : left - CALLS_PER_RESEND)
        >= CALLS_PER_RESEND;
  }

  private AtomicLong averageFor(Request<?> request) {
    return request instanceof Request.Mutation ? writeNanos : readNanos;
  }

  private static boolean isLongByNature(Request<?> request) {
    return request instanceof Request.Summarize
        || request instanceof Request.GetQuotaUsage
        || request instanceof Request.Reap;
  }
}
