package io.tidefs.internal.bench.chaos;

import java.time.Duration;

/** A moment on the monotonic clock. */
record Deadline(long nanos) {
  /** How long a cluster may take to serve again before the run gives it up. */
  static final Duration RECOVERY = Duration.ofMinutes(2);

  static Deadline after(Duration time) {
    return new Deadline(System.nanoTime() + time.toNanos());
  }

  long nanosLeft() {
    return nanos - System.nanoTime();
  }

  boolean hasPassed() {
    return nanosLeft() <= 0;
  }

  Deadline orLater(Deadline other) {
    return nanos - other.nanos >= 0 ? this : other;
  }
}
