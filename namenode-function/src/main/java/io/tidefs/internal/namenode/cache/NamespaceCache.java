package io.tidefs.internal.namenode.cache;

import io.tidefs.internal.coherence.Invalidation;
import io.tidefs.internal.coherence.Lease;
import io.tidefs.internal.coherence.Territory;
import io.tidefs.internal.namenode.rules.NotAtHand;
import io.tidefs.internal.namenode.rules.Rows;
import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.Name;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.store.Key;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.placement.DatanodeMap;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.HotPage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The inode trie under the rules of coherence. While the lease is held, every row in it is the
 * store's current one. Safe for many threads, and no method waits for the network.
 */
public final class NamespaceCache {
  private final InodeTrie trie;
  private final long maxBytes;
  private final Lease lease;
  private final DatanodeCache datanodes;
  private final Clock clock;
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private final List<Ticket> tickets = new ArrayList<>();
  private final Rows cachedRows = new CachedRows();

  public NamespaceCache(
      Territory territory, long maxBytes, Lease lease, DatanodeCache datanodes, Clock clock) {
    this.trie = new InodeTrie(territory, maxBytes);
    this.maxBytes = maxBytes;
    this.lease = lease;
    this.datanodes = datanodes;
    this.clock = clock;
  }

  /** Runs an operation on the cache as of one instant, or returns null if that cannot answer it. */
  public @Nullable Reply answer(Function<Rows, Reply> operation) {
    lock.readLock().lock();
    try {
      Reply reply = operation.apply(cachedRows);
      // Checked last: if the lease holds now, it held all the while.
      return lease.isHeld() ? reply : null;
    } catch (NotAtHand e) {
      return null;
    } finally {
      lock.readLock().unlock();
    }
  }

  /**
   * What a row probably is, or null if it is probably absent. Good for choosing locks, not answers.
   *
   * @throws NotAtHand if there is no telling
   */
  public @Nullable Row guess(Key<?> key) {
    lock.readLock().lock();
    try {
      return trie.get(key);
    } finally {
      lock.readLock().unlock();
    }
  }

  /** Those children of a listed directory that have changed since, up to a limit. */
  public List<FsPath> doubtsIn(FsPath directory, int limit) {
    return shared(() -> trie.doubtsIn(directory, limit));
  }

  /** What is in use, the hottest first, from a look at no more than so many entries. */
  public List<HotPage.Spot> hotSpots(int entries) {
    return shared(() -> trie.hotSpots(entries));
  }

  /** Whether it could take so many bytes without evicting anything of use. */
  public boolean hasRoomFor(long bytes) {
    return shared(() -> trie.hasRoomFor(bytes));
  }

  /** How often so far a fill has brought back entries of a directory soon after their eviction. */
  public long refetched() {
    return shared(trie::refetched);
  }

  /** Drops all rows and voids all tickets. Only rows of the territory are cached from now on. */
  public void restart(Territory territory) {
    exclusively(
        () -> {
          apply(List.of(Invalidation.EVERYTHING), null);
          trie.moveTo(territory);
        });
  }

  /** Applies another instance's invalidations. */
  public void invalidate(Collection<Invalidation> invalidations) {
    exclusively(() -> apply(invalidations, null));
  }

  /** Applies the invalidations of the transaction that holds the ticket, before it commits. */
  public void invalidate(Collection<Invalidation> invalidations, Ticket own) {
    exclusively(
        () -> {
          apply(invalidations, own);
          own.noteOwn(invalidations);
        });
  }

  /** To be called before a transaction's first locking read, and followed by {@link #settle}. */
  public Ticket takeTicket() {
    Ticket ticket = new Ticket();
    exclusively(() -> tickets.add(ticket));
    return ticket;
  }

  /** Caches what a transaction has read under locks or has committed. */
  public void install(Facts facts, Ticket ticket) {
    exclusively(
        () -> {
          // Without the lease the trie may be out of date, and new rows would not fit its old ones.
          if (lease.isHeld() && maxBytes > 0) {
            trie.install(facts, ticket);
          }
        });
  }

  /** Hands a ticket back, however its transaction ended, and runs those who waited for that. */
  public void settle(Ticket ticket) {
    exclusively(() -> tickets.remove(ticket));
    ticket.waiters().forEach(Runnable::run);
  }

  /**
   * If a commit of this instance's own is in the middle of changing the path, runs the waiter when
   * it is over. The rows will be back by then, and the store would have made a reader wait as long.
   */
  public boolean afterOwnCommit(FsPath path, Runnable waiter) {
    lock.writeLock().lock();
    try {
      return tickets.stream().anyMatch(ticket -> ticket.offerWaiter(path, waiter));
    } finally {
      lock.writeLock().unlock();
    }
  }

  private void apply(Collection<Invalidation> invalidations, @Nullable Ticket own) {
    invalidations.forEach(trie::invalidate);
    for (Ticket ticket : tickets) {
      if (!ticket.equals(own)) {
        invalidations.forEach(ticket::note);
      }
    }
  }

  private <T> T shared(Supplier<T> query) {
    lock.readLock().lock();
    try {
      return query.get();
    } finally {
      lock.readLock().unlock();
    }
  }

  private void exclusively(Runnable action) {
    lock.writeLock().lock();
    try {
      action.run();
    } finally {
      lock.writeLock().unlock();
    }
  }

  private final class CachedRows implements Rows {
    @Override
    public <R extends Row> @Nullable R get(Key<R> key) {
      return key.table().type().cast(trie.get(key));
    }

    @Override
    public void prefetch(List<? extends Key<?>> keys) {
      // There is nowhere to fetch from; reading a row that is missing will say so.
    }

    @Override
    public List<Entry> children(long directoryId, Name after, int limit) {
      return trie.children(directoryId, after, limit);
    }

    @Override
    public <R extends Row> List<R> scan(Range<R> range) {
      throw new NotAtHand();
    }

    @Override
    public DatanodeMap datanodes() {
      DatanodeMap recent = datanodes.recent();
      return recent != null ? recent : latestDatanodes();
    }

    @Override
    public DatanodeMap latestDatanodes() {
      throw new NotAtHand();
    }

    @Override
    public long now() {
      return clock.wallMillis();
    }

    @Override
    public Edits edits() {
      throw new NotAtHand();
    }
  }
}
