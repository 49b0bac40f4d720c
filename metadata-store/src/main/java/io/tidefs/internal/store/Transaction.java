package io.tidefs.internal.store;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads under row locks, then one atomic write. It promises only what MySQL NDB Cluster gives:
 *
 * <ul>
 *   <li>A read sees committed rows, one by one. There is no snapshot, even within one call.
 *   <li>Locks sit on rows that exist. Reading an absent key, or scanning, locks nothing.
 *   <li>A commit shows and frees its rows one by one, and returns when all of them show. Whoever
 *       gets one of its locks sees the rest only by locking them, or {@link Range#onceSettled}.
 *   <li>A transaction whose owner falls silent for some seconds loses its locks and cannot go on.
 *   <li>A wait for a lock ends after a second or two with a conflict, deadlock or not.
 *   <li>Any {@link StoreException} has rolled everything back and released every lock.
 * </ul>
 *
 * <p>After a commit, a rollback or a failure the object may be used for a new transaction. It
 * belongs to one thread at a time.
 */
public interface Transaction extends AutoCloseable {
  /**
   * Reads in as few round trips as it can, and leaves absent rows out. Locks are taken in the order
   * given, except that NDB may take neighbouring ones of the same table and mode at once.
   */
  Map<Key<?>, Row> read(List<Read> reads);

  /** Reads one row. */
  default <R extends Row> @Nullable R read(Key<R> key, Lock lock) {
    return key.table().type().cast(read(List.of(new Read(key, lock))).get(key));
  }

  /** Reads those of the rows that exist, in the order given. */
  default <R extends Row> List<R> readAll(List<? extends Key<R>> keys, Lock lock) {
    Map<Key<?>, Row> found = read(keys.stream().map(key -> new Read(key, lock)).toList());
    return keys.stream()
        .filter(found::containsKey)
        .map(key -> key.table().type().cast(found.get(key)))
        .toList();
  }

  /** Reads a range in key order. It keeps no writer out. */
  <R extends Row> List<R> scan(Range<R> range);

  /** Scans each range, in one round trip if the back end can. */
  default <R extends Row> List<List<R>> scanAll(List<Range<R>> ranges) {
    return ranges.stream().map(this::scan).toList();
  }

  /**
   * Applies the changes, at most one for each key, and makes them durable.
   *
   * @throws StoreException if it fails; unless that is a conflict, it may have happened all the
   *     same
   */
  void commit(Collection<Change> changes);

  /** Commits the deletion of these rows, and no other change. */
  default void commitDeletionOf(Collection<? extends Row> rows) {
    commit(rows.stream().<Change>map(row -> new Change.Delete(row.key())).toList());
  }

  /** Releases all locks. Never fails: if the store is gone, so are the locks. */
  void rollback();

  /** Rolls back whatever has not been committed. */
  @Override
  void close();
}
