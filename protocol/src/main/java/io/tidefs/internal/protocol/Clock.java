package io.tidefs.internal.protocol;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Time, and every way of waiting for it, so that logic can be run on a clock that is not real. */
public interface Clock {
  Clock SYSTEM =
      new Clock() {
        @Override
        public long wallMillis() {
          return System.currentTimeMillis();
        }

        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public void sleep(long nanos) throws InterruptedException {
          // Thread.sleep would round up to a millisecond.
          await(new CompletableFuture<>(), nanos);
        }

        @Override
        public <T> Optional<T> await(CompletableFuture<T> future, long nanos)
            throws InterruptedException {
          try {
            return Optional.of(future.get(nanos, TimeUnit.NANOSECONDS));
          } catch (TimeoutException e) {
            return Optional.empty();
          } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
          }
        }
      };

  /** For timestamps that users see. It may jump, so no promise rests on it. */
  long wallMillis();

  /** Monotonic time. Only differences mean anything. */
  long nanos();

  void sleep(long nanos) throws InterruptedException;

  /** Waits for a future that never fails, and returns nothing if the time runs out first. */
  <T> Optional<T> await(CompletableFuture<T> future, long nanos) throws InterruptedException;
}
