package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.row.Counter;

/** Ids from ranges that this instance has leased from a counter. Unused ones are simply lost. */
final class IdSupply {
  private static final int RANGE = 1 << 16;

  private final MetadataStore store;
  private final String counter;
  private long next;
  private long end;

  IdSupply(MetadataStore store, String counter) {
    this.store = store;
    this.counter = counter;
  }

  synchronized long next() {
    if (next == end) {
      next = Counter.advance(store, counter, RANGE);
      end = next + RANGE;
    }
    return next++;
  }
}
