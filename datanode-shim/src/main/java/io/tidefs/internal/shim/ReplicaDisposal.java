package io.tidefs.internal.shim;

import io.tidefs.internal.store.Change;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.BlockOwner;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Volume;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;

/** Finds the replicas that no file owns, and hands DataNodes their lists of what to delete. */
final class ReplicaDisposal {
  private static final int BATCH = 1000;

  private final MetadataStore store;

  ReplicaDisposal(MetadataStore store) {
    this.store = store;
  }

  /**
   * Takes a batch off a DataNode's list, less any replica that has been put to use since it was
   * listed. If the order is lost, the DataNode's next full report finds them.
   */
  List<DeadReplica> takeFor(String uuid) {
    try (Transaction transaction = store.begin()) {
      List<DeadReplica> replicas = transaction.scan(Range.of(DeadReplica.TABLE, uuid).limit(BATCH));
      if (replicas.isEmpty()) {
        return replicas;
      }
      Set<Long> inUse = blocksReadFrom(uuid, replicas, transaction);
      transaction.commitDeletionOf(replicas);
      return replicas.stream().filter(replica -> !inUse.contains(replica.blockId())).toList();
    }
  }

  private static Set<Long> blocksReadFrom(
      String uuid, List<DeadReplica> replicas, Transaction transaction) {
    List<BlockOwner> owners = transaction.readAll(ownerKeys(replicas), Lock.NONE);
    Set<Integer> volumes =
        Range.of(Volume.TABLE, uuid).readAll(transaction).stream()
            .map(Volume::number)
            .collect(Collectors.toSet());
    return transaction
        .readAll(
            owners.stream().map(owner -> new Block.Id(owner.fileId(), owner.ordinal())).toList(),
            Lock.NONE)
        .stream()
        .filter(block -> !Collections.disjoint(block.volumes(), volumes))
        .map(Block::id)
        .collect(Collectors.toSet());
  }

  private static List<BlockOwner.Id> ownerKeys(List<DeadReplica> replicas) {
    return replicas.stream().map(replica -> new BlockOwner.Id(replica.blockId())).toList();
  }

  /**
   * Lists those of the replicas that are garbage. A block has its owner before any byte is sent.
   */
  void condemnUnowned(
      String uuid, Iterable<? extends org.apache.hadoop.hdfs.protocol.Block> reported) {
    List<DeadReplica> batch = new ArrayList<>();
    for (var block : reported) {
      // Copied at once, because a full report reuses one object for all of its blocks.
      batch.add(new DeadReplica(uuid, block.getBlockId(), block.getGenerationStamp()));
      if (batch.size() == BATCH) {
        condemnUnowned(batch);
        batch.clear();
      }
    }
    condemnUnowned(batch);
  }

  void condemnUnowned(List<DeadReplica> candidates) {
    if (candidates.isEmpty()) {
      return;
    }
    try (Transaction transaction = store.begin()) {
      Set<Long> owned =
          transaction.readAll(ownerKeys(candidates), Lock.NONE).stream()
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
