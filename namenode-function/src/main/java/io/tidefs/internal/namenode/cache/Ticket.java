package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.protocol.FsPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Taken before a transaction reads. It collects the invalidations that arrive meanwhile, so that
 * rows which were true when read are not cached after they have changed. Guarded by the cache.
 */
public final class Ticket {
  private static final int MAX_PATHS = 8192;
  private static final int MAX_WAITERS = 4096;

  private final Set<FsPath> changedEntries = new HashSet<>();
  private final Set<FsPath> changedContents = new HashSet<>();
  private final List<Invalidation> ownChanges = new ArrayList<>();
  private final List<Runnable> waiters = new ArrayList<>();

  Ticket() {}

  /** Notes someone else's change. */
  void note(Invalidation invalidation) {
    if (changedEntries.size() + changedContents.size() >= MAX_PATHS) {
      changedEntries.add(FsPath.ROOT);
    } else if (invalidation.scope() == Invalidation.Scope.CONTENTS) {
      changedContents.add(invalidation.path());
    } else {
      changedEntries.add(invalidation.path());
    }
  }

  /** Says nothing of the path's ancestors: the caller comes down through them. */
  boolean vouchesForEntry(FsPath path) {
    return !changedEntries.contains(path);
  }

  boolean vouchesForContents(FsPath directory) {
    return !changedContents.contains(directory);
  }

  void noteOwn(Collection<Invalidation> invalidations) {
    ownChanges.addAll(invalidations);
  }

  /** Takes a waiter if this ticket's transaction is changing what a read of the path needs. */
  boolean offerWaiter(FsPath path, Runnable waiter) {
    return waiters.size() < MAX_WAITERS
        && ownChanges.stream().anyMatch(change -> touches(change, path))
        && waiters.add(waiter);
  }

  List<Runnable> waiters() {
    return waiters;
  }

  private static boolean touches(Invalidation change, FsPath path) {
    return change.path().parent().equals(path)
        || (change.scope() == Invalidation.Scope.CONTENTS
            ? change.path().equals(path)
            : path.startsWith(change.path()));
  }
}
