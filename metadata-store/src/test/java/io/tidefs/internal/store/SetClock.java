package io.tidefs.internal.store;

import io.tidefs.internal.protocol.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that shows what a test has set, for code that never waits. */
public record SetClock(AtomicLong millis) implements Clock {
  @Override
  public long wallMillis() {
    return millis.get();
  }

  @Override
  public long nanos() {
    return millis.get() * 1_000_000;
  }

  @Override
  public void sleep(long nanos) {
    throw new AssertionError("Nothing should sleep");
  }

  @Override
  public <T> Optional<T> await(CompletableFuture<T> future, long nanos) {
    throw new AssertionError("Nothing should wait");
  }
}
