package io.tidefs.internal.shim;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.DeadReplica;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.protocol.Block;

/** Finds the replicas that no file owns, and hands DataNodes their lists of what to delete. */
final class ReplicaDisposal {
  private static final int BATCH = 1000;

  private final MetadataStore store;

  ReplicaDisposal(MetadataStore store) {
    this.store = store;
  }

  /** Takes a batch off a DataNode's list. If the order is lost, its next full report finds them. */
  List<DeadReplica> takeFor(String uuid) {
    try (Transaction transaction = store.begin()) {
      List<DeadReplica> replicas = transaction.scan(Range.of(DeadReplica.TABLE, uuid).limit(BATCH));
      if (!replicas.isEmpty()) {
        transaction.commit(
            replicas.stream().<Change>map(replica -> new Change.Delete(replica.key())).toList());
      }
      return replicas;
    }
  }

  /**
   * Lists those of the replicas that are garbage. A block has its owner before any byte is sent.
   */
  void condemnUnowned(String uuid, Iterable<? extends Block> reported) {
    List<DeadReplica> batch = new ArrayList<>();
    for (Block block : reported) {
      // Copied at once, because a full report reuses one object for all of its blocks.
      batch.add(new DeadReplica(uuid, block.getBlockId(), block.getGenerationStamp()));
      if (batch.size() == BATCH) {
        condemnUnowned(batch);
        batch.clear();
      }
    }
    if (!batch.isEmpty()) {
      condemnUnowned(batch);
    }
  }

  private void condemnUnowned(List<DeadReplica> candidates) {
    try (Transaction transaction = store.begin()) {
      Set<Long> owned =
          transaction
              .readAll(
                  candidates.stream().map(replica -> new BlockOwner.Id(replica.blockId())).toList(),
                  Lock.NONE)
              .stream()
              .map(BlockOwner::blockId)
              .collect(Collectors.toSet());
      List<DeadReplica> unowned =
          candidates.stream()
              .filter(replica -> !owned.contains(replica.blockId()))
              .distinct()
              .toList();
      if (!unowned.isEmpty()) {
        LongPredicate accountedFor = RestoreFence.accountedFor(transaction);
        transaction.commit(
            unowned.stream()
                .filter(replica -> accountedFor.test(replica.blockId()))
                .<Change>map(Change.Put::new)
                .toList());
      }
    }
  }
}
