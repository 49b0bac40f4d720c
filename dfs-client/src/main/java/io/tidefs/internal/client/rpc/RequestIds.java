package io.tidefs.internal.client.rpc;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.RequestId;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Gives out one client's request ids, and knows the era that its mutations belong to. */
final class RequestIds {
  // Leaves the rest of an era's life to a call's resending.
  private static final Duration SHELF_LIFE = RequestId.ERA.dividedBy(5);

  /** A moment on both clocks: the monotonic one stands still while the machine sleeps. */
  record Moment(long nanos, long wallMillis) {}

  private record Heard(long era, Moment askedAt) {}

  private final long client;
  private final AtomicLong sequence;
  private final Clock clock;
  private volatile @Nullable Heard heard;

  /** Draws both halves of the first id, so that no two clients meet. */
  RequestIds(RandomGenerator unique, Clock clock) {
    this.client = unique.nextLong();
    this.sequence = new AtomicLong(unique.nextLong());
    this.clock = clock;
  }

  RequestId next(long era) {
    return new RequestId(era, client, sequence.getAndIncrement());
  }

  Moment now() {
    return new Moment(clock.nanos(), clock.wallMillis());
  }

  /** The era, unless it is time to ask again. */
  OptionalLong era() {
    Heard last = heard;
    return last != null
            && clock.nanos() - last.askedAt.nanos < SHELF_LIFE.toNanos()
            && clock.wallMillis() - last.askedAt.wallMillis < SHELF_LIFE.toMillis()
        ? OptionalLong.of(last.era)
        : OptionalLong.empty();
  }

  void learnEra(long era, Moment askedAt) {
    heard = new Heard(era, askedAt);
  }

  void forgetEra() {
    heard = null;
  }
}
