package io.tidefs.internal.backup;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Names a step as it begins, and says every few seconds how far it has come. */
public final class Meter {
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private final Consumer<String> progress;
  private final String step;
  private final String unit;
  private final long total;
  private long done;
  private long reportedAt = System.nanoTime();

  /** With a total of 0 it shows only the count. */
  public Meter(Consumer<String> progress, String step, String unit, long total) {
    this.progress = progress;
    this.step = step;
    this.unit = unit;
    this.total = total;
    progress.accept(step);
  }

  public static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  public void add(long more) {
    done += more;
    if (System.nanoTime() - reportedAt >= PAUSE_NANOS) {
      reportedAt = System.nanoTime();
      String share = total > 0 ? ", " + 100 * done / total + "%" : "";
      progress.accept(step + ": " + count(done) + " " + unit + share);
    }
  }
}
