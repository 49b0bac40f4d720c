package io.tidefs.internal.bench.load;

import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The operations that ended in a stretch of time on the clock.
 *
 * @param micros the latencies of those that succeeded
 * @param last whether the round has run out of work
 */
public record Sample(
    long nanos,
    Histogram micros,
    long failed,
    @Nullable String firstFailure,
    ClientCounts counts,
    boolean last) {
  static final int SIGNIFICANT_DIGITS = 3;

  public static Sample of(long nanos, Histogram micros) {
    return new Sample(nanos, micros, 0, null, ClientCounts.NONE, false);
  }

  public static Sample none() {
    return of(0, new Histogram(SIGNIFICANT_DIGITS));
  }

  /** Together with the stretch that followed. */
  public Sample then(Sample next) {
    return merge(next, nanos + next.nanos, next.last);
  }

  /** Together with the same stretch of another worker. */
  public Sample beside(Sample other) {
    return merge(other, Math.max(nanos, other.nanos), last && other.last);
  }

  public long operations() {
    return micros.getTotalCount();
  }

  public double seconds() {
    return nanos / 1e9;
  }

  public double perSecond() {
    return nanos == 0 ? 0 : operations() / seconds();
  }

  private Sample merge(Sample other, long bothNanos, boolean ended) {
    Histogram both = new Histogram(SIGNIFICANT_DIGITS);
    both.add(micros);
    both.add(other.micros);
    return new Sample(
        bothNanos,
        both,
        failed + other.failed,
        firstFailure == null ? other.firstFailure : firstFailure,
        counts.plus(other.counts),
        ended);
  }
}
