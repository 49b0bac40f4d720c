package io.tidefs.internal.fsck;

import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.roaringbitmap.longlong.LongIterator;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/** A compressed set of ids. They are given out in ranges, so most cost a few bits. */
final class IdSet {
  private final Roaring64NavigableMap ids = new Roaring64NavigableMap();

  void add(long id) {
    ids.addLong(id);
  }

  /** Returns whether the id was there. */
  boolean remove(long id) {
    boolean present = contains(id);
    ids.removeLong(id);
    return present;
  }

  boolean contains(long id) {
    return ids.contains(id);
  }

  boolean isEmpty() {
    return ids.isEmpty();
  }

  void forEach(LongConsumer action) {
    for (LongIterator each = ids.getLongIterator(); each.hasNext(); ) {
      action.accept(each.next());
    }
  }

  /** A new set of the ids that pass. */
  IdSet filter(LongPredicate test) {
    IdSet passed = new IdSet();
    forEach(
        id -> {
          if (test.test(id)) {
            passed.add(id);
          }
        });
    return passed;
  }
}
