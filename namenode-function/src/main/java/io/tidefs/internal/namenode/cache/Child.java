package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.store.row.Entry;
import org.jspecify.annotations.Nullable;

/** A cached entry, and its place in the {@link EvictionQueue}. */
final class Child {
  final Directory parent;
  final Entry entry;

  /**
   * The second chance before eviction. Readers set it without the write lock; a lost one is cheap.
   */
  boolean used;

  @Nullable Child older;
  @Nullable Child newer;

  Child(Directory parent, Entry entry) {
    this.parent = parent;
    this.entry = entry;
  }

  /** Filling is not using, so an entry that is read just once is the first to go. */
  Entry use() {
    if (!used) {
      used = true;
    }
    return entry;
  }
}
