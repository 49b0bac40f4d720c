package io.tidefs.internal.store.journal;

import io.tidefs.internal.protocol.Bytes;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.JournalEntry;
import io.tidefs.internal.store.row.Loads;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Commits changes to journaled tables only under shared locks on the turns of dumps and loads. It
 * takes those along with the first exclusive lock on such a row, so they cost no round trip.
 */
final class JournaledTransaction implements Transaction {
  private static final List<Read> TURNS =
      List.of(new Read(Journal.TURNS, Lock.SHARED), new Read(Loads.TURNS, Lock.SHARED));

  private record Turns(long dump, long load) {}

  private final Transaction transaction;
  private final long loadTurn;
  private @Nullable Turns locked;

  JournaledTransaction(Transaction transaction, long loadTurn) {
    this.transaction = transaction;
    this.loadTurn = loadTurn;
  }

  @Override
  public Map<Key<?>, Row> read(List<Read> reads) {
    if (locked != null
        || reads.stream()
            .noneMatch(read -> read.lock() == Lock.EXCLUSIVE && isJournaled(read.key()))) {
      return forward(() -> transaction.read(reads));
    }
    Map<Key<?>, Row> found = new HashMap<>(transaction.read(withTurns(reads)));
    locked = turnsIn(found);
    TURNS.stream()
        .map(Read::key)
        .filter(key -> reads.stream().noneMatch(read -> read.key().equals(key)))
        .forEach(found::remove);
    return found;
  }

  @Override
  public <R extends Row> List<R> scan(Range<R> range) {
    return forward(() -> transaction.scan(range));
  }

  @Override
  public <R extends Row> List<List<R>> scanAll(List<Range<R>> ranges) {
    return forward(() -> transaction.scanAll(ranges));
  }

  @Override
  public void commit(Collection<Change> changes) {
    try {
      boolean journaled = changes.stream().anyMatch(change -> isJournaled(change.key()));
      transaction.commit(journaled ? withEntries(changes) : changes);
    } finally {
      locked = null;
    }
  }

  @Override
  public void rollback() {
    locked = null;
    transaction.rollback();
  }

  @Override
  public void close() {
    transaction.close();
  }

  private Collection<Change> withEntries(Collection<Change> changes) {
    Turns turns = locked != null ? locked : turnsIn(transaction.read(TURNS));
    if (turns.load != loadTurn) {
      transaction.rollback();
      throw new StoreException(
          StoreException.Kind.UNAVAILABLE,
          "A load has replaced the file system since this process started",
          null);
    }
    if (!Journal.isRecording(turns.dump)) {
      return changes;
    }
    List<Change> all = new ArrayList<>(changes);
    for (Change change : changes) {
      if (isJournaled(change.key())) {
        all.add(new Change.Put(entryFor(change, turns.dump)));
      }
    }
    return all;
  }

  private static JournalEntry entryFor(Change change, long dump) {
    Row row = change.row();
    return new JournalEntry(
        dump,
        change.key().table().name(),
        Name.wrap(Cells.pack(change.key().values())),
        row == null ? Bytes.EMPTY : Bytes.copyOf(Cells.pack(row.values())));
  }

  /** Where the order of locks has them, which is also next to a writer's other counters. */
  private static List<Read> withTurns(List<Read> reads) {
    int place = 0;
    while (place < reads.size() && Key.ORDER.compare(reads.get(place).key(), Journal.TURNS) < 0) {
      place++;
    }
    List<Read> all = new ArrayList<>(reads);
    all.addAll(place, TURNS);
    return all;
  }

  private static Turns turnsIn(Map<Key<?>, Row> found) {
    return new Turns(valueOf(found.get(Journal.TURNS)), valueOf(found.get(Loads.TURNS)));
  }

  private static long valueOf(@Nullable Row row) {
    return row instanceof Counter counter ? counter.nextValue() : 0;
  }

  private static boolean isJournaled(Key<?> key) {
    return Treatment.of(key.table()) == Treatment.JOURNALED;
  }

  /** A failure has released every lock. */
  private <T> T forward(Supplier<T> call) {
    try {
      return call.get();
    } catch (StoreException e) {
      locked = null;
      throw e;
    }
  }
}
