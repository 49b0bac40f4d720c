package io.tidefs.internal.simulation;

import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Lock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Shared and exclusive locks, granted in the order of asking. Nothing here detects a deadlock. */
final class RowLocks<T> {
  private record Claim<T>(T owner, Lock lock, Runnable granted) {}

  private final Map<Key<?>, Map<T, Lock>> holders = new HashMap<>();
  private final Map<Key<?>, Deque<Claim<T>>> queues = new HashMap<>();
  private final Map<T, Set<Key<?>>> claimed = new HashMap<>();

  void acquire(T owner, Key<?> key, Lock lock, Runnable granted) {
    claimed.computeIfAbsent(owner, any -> new LinkedHashSet<>()).add(key);
    Deque<Claim<T>> queue = queues.computeIfAbsent(key, any -> new ArrayDeque<>());
    Claim<T> claim = new Claim<>(owner, lock, granted);
    if (holders.computeIfAbsent(key, any -> new HashMap<>()).containsKey(owner)) {
      queue.addFirst(claim);
    } else {
      queue.addLast(claim);
    }
    grant(key);
  }

  void release(T owner, Key<?> key) {
    holders.get(key).remove(owner);
    queues.get(key).removeIf(claim -> claim.owner == owner);
    grant(key);
  }

  Set<Key<?>> claimedBy(T owner) {
    return claimed.getOrDefault(owner, Set.of());
  }

  void releaseAll(T owner) {
    Set<Key<?>> keys = claimed.remove(owner);
    if (keys != null) {
      keys.forEach(key -> release(owner, key));
    }
  }

  private void grant(Key<?> key) {
    Deque<Claim<T>> queue = queues.get(key);
    while (!queue.isEmpty() && fits(queue.peek(), holders.get(key))) {
      Claim<T> claim = queue.remove();
      holders
          .get(key)
          .merge(claim.owner, claim.lock, (old, now) -> old == Lock.EXCLUSIVE ? old : now);
      claim.granted.run();
    }
  }

  private boolean fits(Claim<T> claim, Map<T, Lock> held) {
    return held.entrySet().stream()
        .allMatch(
            other ->
                other.getKey() == claim.owner
                    || (claim.lock == Lock.SHARED && other.getValue() == Lock.SHARED));
  }
}
