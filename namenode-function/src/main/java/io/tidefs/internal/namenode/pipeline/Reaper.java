package io.tidefs.internal.namenode.pipeline;

import io.tidefs.internal.namenode.cache.DatanodeCache;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Read;
import io.tidefs.internal.store.Row;
import io.tidefs.internal.store.Table;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.placement.DatanodeMap;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.Contents;
import io.tidefs.internal.store.row.Entry;
import io.tidefs.internal.store.row.FileAttributes;
import io.tidefs.internal.store.row.Orphan;
import io.tidefs.internal.store.row.Quota;
import java.util.ArrayList;
import java.util.List;

/**
 * Frees what deletes have detached, a batch to a transaction. No path leads to these rows and no
 * cache holds them, so it needs no invalidations, and a crash only leaves work for the next batch.
 */
final class Reaper {
  private static final int BATCH_ROWS = 512;

  private final Transaction transaction;
  private final DatanodeMap datanodes;
  private final List<Change> changes = new ArrayList<>();
  private final List<Block.Id> blocksOfSmallFiles = new ArrayList<>();
  private int budget = BATCH_ROWS;

  private Reaper(Transaction transaction, DatanodeMap datanodes) {
    this.transaction = transaction;
    this.datanodes = datanodes;
  }

  /** Reaps one batch of the share that the request names. */
  static Reply.Done reap(Request.Reap request, MetadataStore store, DatanodeCache datanodes) {
    try (Transaction transaction = store.begin()) {
      List<Orphan.Id> waiting =
          transaction.scan(Orphan.NEXT_TO_REAP).stream()
              .filter(orphan -> Request.Reap.of(orphan.id(), request.shares()).equals(request))
              .map(Orphan::key)
              .toList();
      List<Orphan> mine = transaction.readAll(waiting, Lock.EXCLUSIVE);
      if (!mine.isEmpty()) {
        Reaper reaper = new Reaper(transaction, datanodes.reload(transaction));
        mine.forEach(reaper::reap);
        reaper.delete(reaper.blocksOfSmallFiles).forEach(reaper::free);
        transaction.commit(reaper.changes);
      }
      return new Reply.Done();
    }
  }

  private void reap(Orphan orphan) {
    if (budget == 0) {
      return;
    }
    if (orphan.isDirectory()) {
      take(Entry.TABLE, orphan).forEach(this::bury);
    } else {
      take(Block.TABLE, orphan).forEach(this::free);
    }
    // With budget left, the scan has reached the end.
    if (budget > 0) {
      changes.add(new Change.Delete(orphan.key()));
      if (orphan.isDirectory()) {
        changes.add(new Change.Delete(new Contents.Id(orphan.id())));
      }
    }
  }

  private <R extends Row> List<R> take(Table<R> table, Orphan orphan) {
    List<R> seen = transaction.scan(Range.of(table, orphan.id()).limit(budget).onceSettled());
    budget -= seen.size();
    // A scan can still show a file that the detaching commit has moved to safety.
    List<Read> locks = seen.stream().map(row -> new Read(row.key(), Lock.EXCLUSIVE)).toList();
    List<R> rows = transaction.read(locks).values().stream().map(table.type()::cast).toList();
    rows.forEach(row -> changes.add(new Change.Delete(row.key())));
    return rows;
  }

  private List<Block> delete(List<Block.Id> keys) {
    List<Block> blocks = transaction.readAll(keys, Lock.EXCLUSIVE);
    blocks.forEach(block -> changes.add(new Change.Delete(block.key())));
    return blocks;
  }

  private void bury(Entry child) {
    if (child.marks().hasQuota()) {
      changes.add(new Change.Delete(new Quota.Id(child.id())));
    }
    child.xattrKeys().forEach(key -> changes.add(new Change.Delete(key)));
    child.indexKeys().forEach(key -> changes.add(new Change.Delete(key)));
    FileAttributes file = child.file();
    if (file == null || file.blockCount() > 1) {
      changes.add(new Change.Insert(Orphan.of(child)));
    } else if (file.blockCount() == 1) {
      // Most files are like this, and as an orphan each would cost two round trips.
      blocksOfSmallFiles.add(new Block.Id(child.id(), 0));
    }
  }

  private void free(Block block) {
    changes.add(new Change.Delete(new BlockOwner.Id(block.id())));
    datanodes.replicasOf(block).forEach(replica -> changes.add(new Change.Put(replica)));
  }
}
