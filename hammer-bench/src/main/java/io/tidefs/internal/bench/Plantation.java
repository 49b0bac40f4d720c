package io.tidefs.internal.bench;

import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/** Makes many empty files, a thousand to a directory. */
final class Plantation {
  private static final int FILES_PER_DIRECTORY = 1000;
  private static final int THREADS = 128;
  private static final int FILES_PER_REPORT = 100_000;

  private Plantation() {}

  static void plant(CheckedCalls calls, Path top, int files, Consumer<String> progress)
      throws InterruptedException {
    AtomicInteger made = new AtomicInteger();
    Crew.forEach(
        files,
        Math.min(THREADS, files),
        number -> {
          calls.createQuickly(
              new Path(top, "part-" + number / FILES_PER_DIRECTORY + "/file-" + number));
          int count = made.incrementAndGet();
          if (count % FILES_PER_REPORT == 0) {
            progress.accept(String.format(Locale.ROOT, "%,d of %,d files made", count, files));
          }
        });
  }
}
