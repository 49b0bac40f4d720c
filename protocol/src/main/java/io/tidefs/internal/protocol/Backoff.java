package io.tidefs.internal.protocol;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Pauses that double up to a ceiling, with jitter so that rivals do not retry in step. */
public record Backoff(Duration first, Duration ceiling) {
  /** The pause after this many failures in a row: between half of the nominal one and all of it. */
  public long nanosAfter(int failures, RandomGenerator random) {
    long nominal =
        (long)
            Math.min(
                (double) ceiling.toNanos(), Math.scalb((double) first.toNanos(), failures - 1));
    return nominal / 2 + random.nextLong(nominal / 2 + 1);
  }
}
