package io.tidefs.internal.namenode.cache;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All cached entries, oldest first, and a hand that passes over them to find cold ones.
 *
 * <p>This is SIEVE (Zhang et al., NSDI 2024). It differs from a clock in that survivors stay where
 * they are, so the hand spends its time among the newcomers, and a scan cannot flush what is hot.
 * Like a clock, it costs a hit no more than setting a flag.
 */
final class EvictionQueue {
  private @Nullable Child oldest;
  private @Nullable Child newest;
  private @Nullable Child hand;

  void add(Child child) {
    child.older = newest;
    if (newest == null) {
      oldest = child;
    } else {
      newest.newer = child;
    }
    newest = child;
  }

  void remove(Child child) {
    if (child.equals(hand)) {
      hand = child.newer;
    }
    if (child.older == null) {
      oldest = child.newer;
    } else {
      child.older.newer = child.newer;
    }
    if (child.newer == null) {
      newest = child.older;
    } else {
      child.newer.older = child.older;
    }
    // A dead entry that the collector has yet to look at would keep its neighbours alive.
    child.older = null;
    child.newer = null;
  }

  /** Moves the hand past the next entry that has not been used since it last came by. */
  @Nullable Child nextCold() {
    while (oldest != null) {
      Child child = hand != null ? hand : oldest;
      hand = child.newer;
      if (!child.used) {
        return child;
      }
      child.used = false;
    }
    return null;
  }

  /** Those that have survived the longest come first. */
  Stream<Child> oldestFirst() {
    return Stream.iterate(oldest, Objects::nonNull, child -> child.newer);
  }
}
