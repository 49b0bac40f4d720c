package io.tidefs.internal.protocol;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/** Logs what others can provoke at will: a few short lines a minute, each only once. */
public final class Warnings {
  static final int MAX_LINES = 10;

  private static final long PERIOD_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_CHARS = 300;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

  private final Consumer<String> log;
  private final LongSupplier nanos;
  private final Set<String> logged = new HashSet<>();
  private long periodStart;
  private long leftOut;

  public Warnings(Consumer<String> log, LongSupplier nanos) {
    this.log = log;
    this.nanos = nanos;
  }

  /** The start of a text that came from outside, as one line that is safe for a terminal. */
  public static String excerpt(String text) {
    String start = text.length() > MAX_CHARS ? text.substring(0, MAX_CHARS - 3) + "..." : text;
    return UNPRINTABLE.matcher(start).replaceAll("?");
  }

  public synchronized void warn(String text) {
    long now = nanos.getAsLong();
    if (logged.isEmpty() || now - periodStart >= PERIOD_NANOS) {
      periodStart = now;
      logged.clear();
    }
    String line = excerpt(text);
    if (logged.size() < MAX_LINES && logged.add(line)) {
      log.accept(leftOut == 0 ? line : line + " (" + leftOut + " earlier warnings were left out)");
      leftOut = 0;
    } else {
      leftOut++;
    }
  }
}
