package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Marks;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Keeps a large subtree still without holding a lock, which would stall every call that shares a
 * batch with one that waits for it.
 *
 * <p>A freeze is a random mark in the directory's entry. Every mutation at or below the directory
 * locks that entry, and has to clear a mark before it goes on. So whoever finds their own mark
 * still there knows that nothing has changed. Time only decides when others give up waiting: the
 * owner replaces the mark every second, and one that stays the same has been abandoned.
 */
final class Freezes {
  static final Duration RENEWAL = Duration.ofSeconds(1);

  private static final Duration ABANDONED_AFTER = Duration.ofSeconds(5);
  private static final int MAX_WATCHED = 1024;

  private final MetadataStore store;
  private final Clock clock;
  private final RandomGenerator random;
  private final Map<Long, Long> firstSeen = new LinkedHashMap<>();

  /** A new mark, and whether it directly follows the one that its owner had before. */
  record Hold(long mark, boolean unbroken) {}

  Freezes(MetadataStore store, Clock clock, RandomGenerator random) {
    this.store = store;
    this.clock = clock;
    this.random = random;
  }

  /**
   * Marks the directory, once the mutations under way below it have ended.
   *
   * @param own the caller's last mark, or {@link Marks#NOT_FROZEN}
   * @return nothing if the directory has moved, or someone else has frozen it
   */
  Optional<Hold> hold(Entry directory, long own) {
    try (Transaction transaction = store.begin()) {
      Entry entry = transaction.read(directory.key(), Lock.EXCLUSIVE);
      if (entry == null || entry.id() != directory.id()) {
        return Optional.empty();
      }
      long found = entry.marks().freeze();
      if (entry.isFrozen() && found != own && !isAbandoned(found)) {
        return Optional.empty();
      }
      long mark = random.nextLong(1, Long.MAX_VALUE);
      transaction.commit(List.of(new Change.Put(entry.with(entry.marks().withFreeze(mark)))));
      return Optional.of(new Hold(mark, entry.isFrozen() && found == own));
    }
  }

  /** To be asked whenever another's mark is seen. */
  synchronized boolean isAbandoned(long mark) {
    long now = clock.nanos();
    long since = firstSeen.computeIfAbsent(mark, unseen -> now);
    if (firstSeen.size() > MAX_WATCHED) {
      firstSeen.remove(firstSeen.keySet().iterator().next());
    }
    return now - since > ABANDONED_AFTER.toNanos();
  }
}
