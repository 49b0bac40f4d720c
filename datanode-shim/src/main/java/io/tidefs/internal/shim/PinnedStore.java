package io.tidefs.internal.shim;

import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Identity;

/**
 * A store that refuses to work once it holds another file system, or none. Each transaction checks
 * for itself, because the pool reconnects to whatever answers at the store's address.
 */
record PinnedStore(MetadataStore store, String clusterId) implements MetadataStore {
  @Override
  public Transaction begin() {
    Transaction transaction = store.begin();
    try {
      Identity found = transaction.read(Identity.KEY, Lock.NONE);
      if (found == null || !found.clusterId().equals(clusterId)) {
        throw new StoreException(
            StoreException.Kind.FATAL,
            "The store holds %s, but the DataNodes belong to %s"
                .formatted(found == null ? "no file system" : found.clusterId(), clusterId),
            null);
      }
      return transaction;
    } catch (RuntimeException e) {
      transaction.close();
      throw e;
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
