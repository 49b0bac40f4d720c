package io.tidefs.internal.store;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** A store in memory with real row locks, for testing the layers above without a server. */
public final class MemoryStore implements MetadataStore {
  private static final long LOCK_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final NavigableMap<Key<?>, Row> rows = new TreeMap<>(Key.ORDER);
  private final Map<Key<?>, Map<Transaction, Lock>> holders = new HashMap<>();

  @Override
  public Transaction begin() {
    return new MemoryTransaction();
  }

  @Override
  public void close() {}

  private final class MemoryTransaction implements Transaction {
    private final Set<Key<?>> held = new HashSet<>();

    @Override
    public Map<Key<?>, Row> read(List<Read> reads) {
      synchronized (rows) {
        Map<Key<?>, Row> found = new HashMap<>();
        for (Read read : reads) {
          if (read.lock() != Lock.NONE && rows.containsKey(read.key())) {
            lock(read.key(), read.lock());
          }
          Optional.ofNullable(rows.get(read.key())).ifPresent(row -> found.put(row.key(), row));
        }
        return found;
      }
    }

    @Override
    public <R extends Row> List<R> scan(Range<R> range) {
      synchronized (rows) {
        return (range.after() == null ? rows : rows.tailMap(range.after(), false))
            .values().stream()
                .filter(range.table().type()::isInstance)
                .filter(
                    row ->
                        range.partition() == null || row.values().get(0).equals(range.partition()))
                .limit(range.limit())
                .map(range.table().type()::cast)
                .toList();
      }
    }

    @Override
    public void commit(Collection<Change> changes) {
      synchronized (rows) {
        for (Change change : changes) {
          lock(change.key(), Lock.EXCLUSIVE);
          if (change instanceof Change.Insert && rows.containsKey(change.key())) {
            throw conflict("Duplicate key " + change.key());
          }
        }
        for (Change change : changes) {
          if (change instanceof Change.Insert insert) {
            rows.put(change.key(), insert.row());
          } else if (change instanceof Change.Put put) {
            rows.put(change.key(), put.row());
          } else {
            rows.remove(change.key());
          }
        }
        rollback();
      }
    }

    @Override
    public void rollback() {
      synchronized (rows) {
        held.forEach(key -> holders.get(key).remove(this));
        held.clear();
        rows.notifyAll();
      }
    }

    @Override
    public void close() {
      rollback();
    }

    private void lock(Key<?> key, Lock lock) {
      Map<Transaction, Lock> locks = holders.computeIfAbsent(key, k -> new HashMap<>());
      long deadline = System.nanoTime() + LOCK_WAIT_NANOS;
      while (locks.entrySet().stream()
          .anyMatch(
              other ->
                  other.getKey() != this
                      && (lock == Lock.EXCLUSIVE || other.getValue() == Lock.EXCLUSIVE))) {
        if (System.nanoTime() - deadline > 0) {
          throw conflict("Timed out waiting for " + key);
        }
        try {
          rows.wait(10);
        } catch (InterruptedException e) {
          throw new AssertionError(e);
        }
      }
      locks.merge(this, lock, (old, wanted) -> old == Lock.EXCLUSIVE ? old : wanted);
      held.add(key);
    }

    private StoreException conflict(String message) {
      rollback();
      return new StoreException(StoreException.Kind.CONFLICT, message, null);
    }
  }
}
