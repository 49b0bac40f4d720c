package io.tidefs.internal.cli.logs;

import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.row.LogPage;
import io.tidefs.internal.store.telemetry.StoredLog;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** Follows a log that instances write to the store. It only reads, and calls no instance. */
public final class StoreTail implements Tail {
  private static final long FIRST_LOOK_BACK_BYTES = 64 << 10;

  private final MetadataStore store;
  private final StoredLog log;
  private final Consumer<String> noticeTo;
  private final LineSplitter lines = new LineSplitter();
  private long position;
  private boolean begun;

  /** Tells {@code noticeTo} of lines that it has missed. */
  public StoreTail(MetadataStore store, StoredLog log, Consumer<String> noticeTo) {
    this.store = store;
    this.log = log;
    this.noticeTo = noticeTo;
  }

  @Override
  public void needOnlyLast(int wanted) {
    long end = log.end(store);
    for (long back = FIRST_LOOK_BACK_BYTES; back < end; back *= 4) {
      StoreTail trial = new StoreTail(store, log, notice -> {});
      trial.skipTo(end - back);
      LongAdder found = new LongAdder();
      trial.poll(line -> found.increment());
      if (found.sum() >= wanted) {
        skipTo(end - back);
        return;
      }
    }
  }

  private void skipTo(long newPosition) {
    position = newPosition;
    lines.skipToNextLine();
  }

  @Override
  public void poll(Consumer<String> lineTo) {
    long end = log.end(store);
    if (end < position) {
      noticeTo.accept(
          "The store has gone back to an earlier state; reading its log from the start");
      lines.restart();
      position = 0;
      begun = false;
    }
    while (position < end) {
      List<LogPage> pages =
          log.pagesFrom(store, position).stream().filter(page -> page.firstByte() < end).toList();
      if (pages.isEmpty()) {
        return;
      }
      pages.forEach(page -> read(page, lineTo));
    }
    begun = true;
  }

  private void read(LogPage page, Consumer<String> lineTo) {
    if (page.firstByte() > position) {
      if (begun) {
        noticeTo.accept(
            (page.firstByte() - position) + " bytes of the log were dropped before they were read");
      }
      lines.skipToNextLine();
    }
    begun = true;
    position = page.nextByte();
    lines.feed(page.content().toArray(), page.content().length(), lineTo);
  }
}
