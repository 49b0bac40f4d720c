package io.tidefs.internal.store;

/** A transactional store of rows. Safe for many threads. */
public interface MetadataStore extends AutoCloseable {
  /**
   * Starts a transaction, which the caller must close.
   *
   * @throws StoreException if the store cannot be reached
   */
  Transaction begin();

  @Override
  void close();
}
