package io.tidefs.internal.namenode;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Transaction;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Counts what is asked of a store, and lets a test step in around it. */
public final class ObservedStore implements MetadataStore {
  public final AtomicInteger reads = new AtomicInteger();
  public final AtomicInteger commits = new AtomicInteger();
  public volatile Consumer<List<Read>> beforeRead = wanted -> {};
  public volatile Consumer<Range<?>> beforeScan = range -> {};
  public volatile Consumer<Collection<Change>> beforeCommit = changes -> {};
  public volatile Consumer<Transaction> afterCommit = transaction -> {};
  public volatile BiConsumer<Transaction, List<Read>> afterRead = (transaction, reads) -> {};

  private final MetadataStore store;

  ObservedStore(MetadataStore store) {
    this.store = store;
  }

  @Override
  public Transaction begin() {
    Transaction inner = store.begin();
    return new Transaction() {
      @Override
      public Map<Key<?>, Row> read(List<Read> wanted) {
        beforeRead.accept(wanted);
        reads.incrementAndGet();
        Map<Key<?>, Row> found = inner.read(wanted);
        afterRead.accept(inner, wanted);
        return found;
      }

      @Override
      public <R extends Row> List<R> scan(Range<R> range) {
        beforeScan.accept(range);
        reads.incrementAndGet();
        return inner.scan(range);
      }

      @Override
      public void commit(Collection<Change> changes) {
        commits.incrementAndGet();
        beforeCommit.accept(changes);
        inner.commit(changes);
        afterCommit.accept(inner);
      }

      @Override
      public void rollback() {
        inner.rollback();
      }

      @Override
      public void close() {
        inner.close();
      }
    };
  }

  @Override
  public void close() {}
}
