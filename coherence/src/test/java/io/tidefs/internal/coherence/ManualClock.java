package io.tidefs.internal.coherence;

import io.tidefs.internal.protocol.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A clock that moves only when someone waits on it or pushes it. */
final class ManualClock implements Clock {
  private long nanos;

  void advance(Duration time) {
    nanos += time.toNanos();
  }

  @Override
  public long wallMillis() {
    return nanos / 1_000_000;
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public void sleep(long time) {
    nanos += time;
  }

  @Override
  public <T> Optional<T> await(CompletableFuture<T> future, long time) {
    nanos += future.isDone() ? 0 : time;
    return Optional.ofNullable(future.getNow(null));
  }
}
