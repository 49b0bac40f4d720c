package io.tidefs.internal.backup;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.Warnings;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.journal.Journal;
import io.tidefs.internal.store.journal.JournaledStore;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.Datanode;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.Identity;
import io.tidefs.internal.store.row.Loads;
import io.tidefs.internal.store.row.Orphan;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Replaces an empty file system with a namespace. That takes many transactions, so the first
 * removes the store's identity and the last writes the new one. In between nothing else will use
 * the store, and another load may start over.
 */
public final class Restore {
  /** Long enough for the old file system's instances and shim to notice, and exit. */
  public static final Duration NOTICE = JournaledStore.WATCH_PAUSE.multipliedBy(3);

  private final PatientStore store;
  private final Consumer<String> progress;

  private record Claim(long turn, Optional<Identity> replaced) {}

  public Restore(MetadataStore store, Clock clock, Consumer<String> progress) {
    this.store = new PatientStore(store, clock);
    this.progress = progress;
  }

  /**
   * Returns the identity of the store's file system, if it has one.
   *
   * @throws StoreException if that has a file or a directory
   */
  public Optional<Identity> requireEmpty() {
    return store.call(Restore::requireEmpty);
  }

  /** Waits for {@code notice} if it replaces a file system, whose processes may be running. */
  public void run(Namespace source, Duration notice) throws IOException {
    Claim claim = store.call(Restore::claim);
    try {
      // An earlier load may have been cut off before its own wait was over.
      if ((claim.replaced.isPresent() || claim.turn > 1) && !notice.isZero()) {
        progress.accept("Waiting for the empty file system's instances and shim to exit");
        store.sleep(notice);
      }
      fill(source, claim);
    } catch (IOException | StoreException e) {
      throw new IOException(
          e.getMessage() + ". The store is unusable until a load or an import finishes.", e);
    }
  }

  private static Optional<Identity> requireEmpty(Transaction transaction) {
    if (Loads.isUnfinished(Loads.turn(transaction, Lock.NONE))) {
      return Optional.empty();
    }
    List<Entry> children =
        transaction.scan(Range.of(Entry.TABLE, Entry.ROOT_ID).limit(1).onceSettled());
    if (!children.isEmpty()) {
      throw notEmpty("/" + Warnings.excerpt(children.get(0).name().toString()));
    }
    // In this order, because the reaper deletes the last orphan together with the last entry.
    if (transaction.scan(Range.of(Orphan.TABLE).limit(1).onceSettled()).isEmpty()
        && transaction.scan(Range.of(Entry.TABLE).limit(2).onceSettled()).size() > 1) {
      throw notEmpty("entries that no path leads to, which `tidefs fsck --repair` brings back");
    }
    return Optional.ofNullable(transaction.read(Identity.KEY, Lock.NONE));
  }

  private static StoreException notEmpty(String what) {
    return new StoreException(
        StoreException.Kind.FATAL,
        "The file system is not empty: it has " + what + ". Nothing was changed.",
        null);
  }

  /** The lock waits for every writer, and turns away those that come after it. */
  private static Claim claim(Transaction transaction) {
    Counter dumps = transaction.read(new Counter.Id(Counter.DUMP_TURNS), Lock.EXCLUSIVE);
    Counter loads = transaction.read(Loads.TURNS, Lock.EXCLUSIVE);
    Optional<Identity> replaced = requireEmpty(transaction);
    long before = loads == null ? 0 : loads.nextValue();
    Counter turn = new Counter(Counter.LOAD_TURNS, before + (Loads.isUnfinished(before) ? 2 : 1));
    List<Change> changes = new ArrayList<>();
    changes.add(loads == null ? new Change.Insert(turn) : new Change.Put(turn));
    changes.add(new Change.Delete(Identity.KEY));
    if (dumps != null) {
      changes.add(
          new Change.Put(new Counter(dumps.name(), Journal.idleTurnFrom(dumps.nextValue()))));
    }
    transaction.commit(changes);
    return new Claim(turn.nextValue(), replaced);
  }

  private void fill(Namespace source, Claim claim) throws IOException {
    Batches batches = new Batches(store, claim.turn);
    clear(batches);
    Counters counters = new Counters();
    source.writeTo(change -> take(change, batches, counters));
    batches.flush();
    reprieveOwnedReplicas(batches);

    List<Counter> own = store.call(Range.of(Counter.TABLE)::readAll);
    own.forEach(counters::raise);
    String clusterId = source.identity().clusterId();
    if (claim.replaced.filter(old -> !old.clusterId().equals(clusterId)).isPresent()) {
      // Whoever is calling it has never called the source, and can go on in the same era.
      own.stream()
          .filter(counter -> counter.name().equals(Counter.REQUEST_ERA))
          .forEach(era -> counters.set(era.name(), era.nextValue()));
    } else {
      counters.forgetCalls();
    }
    counters.fenceBlocks(store.clock().wallMillis());
    counters.skipInodeIds();
    counters.switchOff();
    counters.set(Counter.LOAD_TURNS, claim.turn + 1);
    // The number of deployments is that of the target's actions, of which there is always one.
    Identity identity =
        source.identity().withDeployments(claim.replaced.map(Identity::deployments).orElse(1));
    store.run(transaction -> finish(transaction, claim.turn, identity, counters));
  }

  private void clear(Batches batches) {
    Meter meter = new Meter(progress, "Clearing the store", "rows", 0);
    for (Table<?> table : Tables.ALL) {
      if (!table.equals(Counter.TABLE)) {
        store.forEachPage(
            Range.of(table),
            page -> {
              page.forEach(row -> batches.add(new Change.Delete(row.key())));
              meter.add(page.size());
            });
      }
    }
    batches.flush();
  }

  private static void take(Change change, Batches batches, Counters counters) {
    Row row = change.row();
    if (row instanceof Counter counter) {
      counters.raise(counter);
    } else if (row instanceof Datanode node) {
      // Until it comes here it may be serving the source, and must not be written to.
      batches.add(new Change.Insert(node.deadSince(node.lastHeartbeat())));
    } else if (!(row instanceof Identity)) {
      batches.add(change);
    }
  }

  /** A replica that a file could spare at the time may since have become its only one. */
  private void reprieveOwnedReplicas(Batches batches) {
    store.forEachPage(
        Range.of(DeadReplica.TABLE),
        page -> {
          List<BlockOwner.Id> keys =
              page.stream().map(replica -> new BlockOwner.Id(replica.blockId())).toList();
          Set<Long> owned =
              store.call(transaction -> transaction.readAll(keys, Lock.NONE)).stream()
                  .map(BlockOwner::blockId)
                  .collect(Collectors.toSet());
          page.stream()
              .filter(replica -> owned.contains(replica.blockId()))
              .forEach(replica -> batches.add(new Change.Delete(replica.key())));
        });
    batches.flush();
  }

  private static void finish(
      Transaction transaction, long turn, Identity identity, Counters counters) {
    long found = Loads.turn(transaction, Lock.EXCLUSIVE);
    if (found == turn) {
      List<Change> changes = new ArrayList<>(List.of(new Change.Put(identity)));
      counters.rows().forEach(counter -> changes.add(new Change.Put(counter)));
      transaction.commit(changes);
    } else if (found != turn + 1) {
      throw Batches.overtaken();
    }
  }
}
