package io.tidefs.internal.store;

class MemoryStoreTest extends StoreContract {
  private final MemoryStore store = new MemoryStore();

  @Override
  protected MetadataStore store() {
    return store;
  }
}
