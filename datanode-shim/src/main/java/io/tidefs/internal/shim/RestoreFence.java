package io.tidefs.internal.shim;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Counter;
import io.tidefs.internal.store.row.DeadReplica;
import java.util.List;
import java.util.function.LongPredicate;
import org.apache.hadoop.hdfs.protocol.Block;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Protects the blocks that a store restored from an older copy has never heard of. It would take
 * them for garbage, and give their ids out again. A block whose id it has yet to give out shows
 * that it is such a copy.
 */
final class RestoreFence {
  private static final Logger LOG = LoggerFactory.getLogger(RestoreFence.class);

  private static final Counter.Id FENCE = new Counter.Id(Counter.SPARED_BLOCK_IDS);

  // Room for the higher ids on DataNodes that have yet to report.
  private static final long MARGIN = 1L << 32;

  private final MetadataStore store;

  RestoreFence(MetadataStore store) {
    this.store = store;
  }

  /** Moves the fence and the store's next id past these blocks, if the store is behind them. */
  void inspect(String uuid, Iterable<? extends Block> reported) {
    long highest = 0;
    for (Block block : reported) {
      // To jump to an implausible one would use up the ids.
      if (block.getBlockId() < Counter.IMPLAUSIBLE) {
        highest = Math.max(highest, block.getBlockId());
      }
    }
    try (Transaction transaction = store.begin()) {
      if (highest < nextId(transaction, Lock.NONE)) {
        return;
      }
      long fence = Math.max(highest, nextId(transaction, Lock.EXCLUSIVE)) + MARGIN;
      transaction.commit(
          List.of(
              new Change.Put(new Counter(Counter.BLOCK_IDS, fence)),
              new Change.Put(new Counter(FENCE.name(), fence))));
      withdrawOrders(transaction);
    }
    LOG.error(
        "DataNode {} has block {}, which the store never gave out, so the store is an older copy."
            + " Blocks that it does not know will be kept. Run `tidefs fsck`.",
        uuid,
        highest);
  }

  /** The ids for which the lack of an owner proves that a block is garbage. */
  static LongPredicate accountedFor(Transaction transaction) {
    // Locked, so that a new fence comes after this transaction and withdraws its orders.
    long end = nextId(transaction, Lock.SHARED);
    Counter fence = transaction.read(FENCE, Lock.NONE);
    long start = fence == null ? 0 : fence.nextValue();
    return id -> start <= id && id < end;
  }

  /** Earlier reports may have condemned such blocks, with nothing to show that they were. */
  private static void withdrawOrders(Transaction transaction) {
    Range.of(DeadReplica.TABLE).forEachPage(transaction, transaction::commitDeletionOf);
  }

  private static long nextId(Transaction transaction, Lock lock) {
    return Counter.read(transaction, Counter.BLOCK_IDS, lock).nextValue();
  }
}
