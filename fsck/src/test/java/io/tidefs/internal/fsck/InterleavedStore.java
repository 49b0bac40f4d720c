package io.tidefs.internal.fsck;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Transaction;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Lets a test write between one page and the next, as a busy system would. */
record InterleavedStore(MetadataStore store, Consumer<Range<?>> afterScan)
    implements MetadataStore {
  @Override
  public Transaction begin() {
    Transaction real = store.begin();
    return new Transaction() {
      private boolean locking;

      @Override
      public Map<Key<?>, Row> read(List<Read> reads) {
        locking |= reads.stream().anyMatch(read -> read.lock() != Lock.NONE);
        return real.read(reads);
      }

      @Override
      public <R extends Row> List<R> scan(Range<R> range) {
        List<R> page = real.scan(range);
        if (!locking) {
          afterScan.accept(range);
        }
        return page;
      }

      @Override
      public void commit(Collection<Change> changes) {
        real.commit(changes);
      }

      @Override
      public void rollback() {
        real.rollback();
      }

      @Override
      public void close() {
        real.close();
      }
    };
  }

  @Override
  public void close() {}
}
