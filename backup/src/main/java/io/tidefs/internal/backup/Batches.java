package io.tidefs.internal.backup;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Loads;
import java.util.ArrayList;
import java.util.List;

/** Commits a load's changes in transactions that every back end takes, while it has the turn. */
final class Batches {
  private static final int MAX_ROWS = 1000;
  private static final int MAX_BYTES = 512 << 10;

  private final PatientStore store;
  private final long turn;
  private final List<Change> pending = new ArrayList<>();
  private int pendingBytes;

  Batches(PatientStore store, long turn) {
    this.store = store;
    this.turn = turn;
  }

  void add(Change change) {
    // A row's insert and its correction must not meet in one commit.
    if (!pending.isEmpty() && isInsert(pending.get(0)) != isInsert(change)) {
      flush();
    }
    pending.add(change);
    Row row = change.row();
    for (Object value : row == null ? List.of() : row.values()) {
      pendingBytes += value instanceof byte[] bytes ? bytes.length : 0;
    }
    if (pending.size() == MAX_ROWS || pendingBytes >= MAX_BYTES) {
      flush();
    }
  }

  void flush() {
    if (!pending.isEmpty()) {
      store.run(this::commit);
    }
    pending.clear();
    pendingBytes = 0;
  }

  static StoreException overtaken() {
    return new StoreException(
        StoreException.Kind.FATAL, "Another load or import has taken the store over", null);
  }

  private void commit(Transaction transaction) {
    if (Loads.turn(transaction, Lock.SHARED) != turn) {
      throw overtaken();
    }
    try {
      transaction.commit(pending);
    } catch (StoreException e) {
      if (e.kind() == StoreException.Kind.UNAVAILABLE) {
        // The rows may be there by now. Inserts come first only because NDB is quicker at them.
        pending.replaceAll(
            change ->
                change instanceof Change.Insert insert ? new Change.Put(insert.row()) : change);
      }
      throw e;
    }
  }

  private static boolean isInsert(Change change) {
    return change instanceof Change.Insert;
  }
}
