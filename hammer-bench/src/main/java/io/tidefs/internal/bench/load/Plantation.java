package io.tidefs.internal.bench.load;

import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** The making of many files, which tells how far it has come. */
final class Plantation {
  /** Many, since a stock HDFS client often sleeps 400 ms to close a file. */
  static final int THREADS = 100;

  private static final Duration REPORT_EVERY = Duration.ofSeconds(3);

  private final AtomicInteger made;
  private final AtomicLong reported = new AtomicLong(System.nanoTime());
  private final int files;
  private final Consumer<String> progress;

  Plantation(int madeBefore, int files, Consumer<String> progress) {
    this.made = new AtomicInteger(madeBefore);
    this.files = files;
    this.progress = progress;
  }

  /** Tells of one more file. */
  void count() {
    int count = made.incrementAndGet();
    long now = System.nanoTime();
    long last = reported.get();
    if (now - last > REPORT_EVERY.toNanos() && reported.compareAndSet(last, now)) {
      progress.accept(String.format(Locale.ROOT, "%,d of %,d files made", count, files));
    }
  }
}
