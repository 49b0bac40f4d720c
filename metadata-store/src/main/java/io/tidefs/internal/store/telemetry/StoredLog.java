package io.tidefs.internal.store.telemetry;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.LogEnd;
import io.tidefs.internal.store.row.LogPage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log that all instances append to. Its pages are found by the position of their first byte, so
 * it can be followed and cut to a size with no index but the key.
 */
public enum StoredLog {
  AUDIT("audit"),
  /** What instances print. */
  INSTANCES("instances");

  private static final int PAGES_AT_ONCE = 128;

  // A busy instance trims at every report, and the pages come with their text.
  private static final int PAGES_TRIMMED_AT_ONCE = 8;

  private final String storedName;

  StoredLog(String storedName) {
    this.storedName = storedName;
  }

  LogEnd.Id endKey() {
    return new LogEnd.Id(storedName);
  }

  /** The changes that put text after an end that has been read under an exclusive lock. */
  List<Change> append(@Nullable LogEnd end, Bytes text) {
    long start = end == null ? 0 : end.nextByte();
    byte[] bytes = text.toArray();
    List<Change> changes = new ArrayList<>();
    for (int from = 0; from < bytes.length; from += LogPage.MAX_BYTES) {
      int to = Math.min(bytes.length, from + LogPage.MAX_BYTES);
      Bytes content = Bytes.copyOf(Arrays.copyOfRange(bytes, from, to));
      changes.add(new Change.Insert(new LogPage(storedName, start + from, content)));
    }
    LogEnd moved = new LogEnd(storedName, start + bytes.length);
    changes.add(end == null ? new Change.Insert(moved) : new Change.Put(moved));
    return changes;
  }

  /** The position before which every page has been committed. */
  public long end(MetadataStore store) {
    try (Transaction transaction = store.begin()) {
      LogEnd end = transaction.read(endKey(), Lock.SHARED);
      return end == null ? 0 : end.nextByte();
    }
  }

  /** The next few pages that begin at or after a position. */
  public List<LogPage> pagesFrom(MetadataStore store, long position) {
    return pagesFrom(store, position, PAGES_AT_ONCE);
  }

  private List<LogPage> pagesFrom(MetadataStore store, long position, int limit) {
    try (Transaction transaction = store.begin()) {
      return transaction.scan(
          Range.of(LogPage.TABLE, storedName)
              .after(new LogPage.Id(storedName, position - 1))
              .limit(limit)
              .onceSettled());
    }
  }

  /** Drops the pages that lie wholly before the last {@code keptBytes}. */
  public void trim(MetadataStore store, long keptBytes) {
    long firstKept = end(store) - keptBytes;
    for (long position = 0; position < firstKept; ) {
      List<LogPage> old =
          pagesFrom(store, position, PAGES_TRIMMED_AT_ONCE).stream()
              .filter(page -> page.nextByte() <= firstKept)
              .toList();
      if (old.isEmpty()) {
        return;
      }
      try (Transaction transaction = store.begin()) {
        transaction.commitDeletionOf(old);
      }
      if (old.size() < PAGES_TRIMMED_AT_ONCE) {
        return;
      }
      position = old.get(old.size() - 1).nextByte();
    }
  }
}
