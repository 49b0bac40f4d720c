package io.tidefs.internal.console;

import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A store that is opened at its first use, and again at each use until that succeeds. */
final class LazyStore implements MetadataStore {
  private final Supplier<MetadataStore> opener;
  private volatile @Nullable MetadataStore opened;

  LazyStore(Supplier<MetadataStore> opener) {
    this.opener = opener;
  }

  @Override
  public Transaction begin() {
    return open().begin();
  }

  private synchronized MetadataStore open() {
    MetadataStore store = opened;
    if (store == null) {
      store = opener.get();
      opened = store;
    }
    return store;
  }

  @Override
  public void close() {
    MetadataStore store = opened;
    if (store != null) {
      store.close();
    }
  }
}
