package io.tidefs.internal.shim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/** An ordered set of block ids, at two bytes each or less when they are dense. For one thread. */
final class BlockIds {
  // Low halves stay positive, so that they sort as the ids do.
  private static final int LOW_BITS = 31;

  private final NavigableMap<Long, RoaringBitmap> chunks = new TreeMap<>();

  static BlockIds of(Collection<Long> ids) {
    BlockIds set = new BlockIds();
    ids.forEach(set::add);
    return set;
  }

  void add(long id) {
    chunks.computeIfAbsent(id >> LOW_BITS, high -> new RoaringBitmap()).add(low(id));
  }

  boolean contains(long id) {
    RoaringBitmap chunk = chunks.get(id >> LOW_BITS);
    return chunk != null && chunk.contains(low(id));
  }

  void addAll(BlockIds other) {
    other.chunks.forEach(
        (high, ids) -> chunks.computeIfAbsent(high, absent -> new RoaringBitmap()).or(ids));
  }

  void removeAll(BlockIds other) {
    other.chunks.forEach(
        (high, ids) ->
            chunks.computeIfPresent(
                high,
                (same, chunk) -> {
                  chunk.andNot(ids);
                  return chunk.isEmpty() ? null : chunk;
                }));
  }

  /** A new set. */
  BlockIds without(BlockIds other) {
    BlockIds rest = new BlockIds();
    rest.addAll(this);
    rest.removeAll(other);
    return rest;
  }

  boolean intersects(BlockIds other) {
    return chunks.entrySet().stream()
        .anyMatch(
            chunk -> {
              RoaringBitmap theirs = other.chunks.get(chunk.getKey());
              return theirs != null && RoaringBitmap.intersects(chunk.getValue(), theirs);
            });
  }

  long size() {
    return chunks.values().stream().mapToLong(RoaringBitmap::getLongCardinality).sum();
  }

  boolean isEmpty() {
    return chunks.isEmpty();
  }

  /** The lowest ids from {@code first} on, up to a limit. */
  List<Long> page(long first, int limit) {
    List<Long> page = new ArrayList<>();
    for (var chunk : chunks.tailMap(first >> LOW_BITS, true).entrySet()) {
      PeekableIntIterator ids = chunk.getValue().getIntIterator();
      if (chunk.getKey() == first >> LOW_BITS) {
        ids.advanceIfNeeded(low(first));
      }
      while (ids.hasNext() && page.size() < limit) {
        page.add((chunk.getKey() << LOW_BITS) | ids.next());
      }
    }
    return page;
  }

  private static int low(long id) {
    return (int) (id & Integer.MAX_VALUE);
  }
}
