package io.tidefs.internal.shim;

import io.tidefs.internal.shim.Sighting.Kind;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Volume;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.BlockListAsLongs.BlockReportReplica;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.server.protocol.ReceivedDeletedBlockInfo;
import org.apache.hadoop.hdfs.server.protocol.StorageBlockReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReceivedDeletedBlocks;

/** Turns DataNodes' reports into evidence. It reads the store, and changes nothing there. */
final class Reports {
  private static final int BATCH = 1000;

  private final MetadataStore store;
  private final Evidence evidence;
  private final Orders orders;

  Reports(MetadataStore store, Evidence evidence, Orders orders) {
    this.store = store;
    this.evidence = evidence;
    this.orders = orders;
  }

  /** Keeps what the rows do not say already, and adds every id to {@code reported}. */
  void full(String uuid, StorageBlockReport report, BlockIds reported) {
    Volume.Id volume = new Volume.Id(uuid, report.getStorage().getStorageID());
    List<Sighting> batch = new ArrayList<>();
    for (BlockReportReplica replica : report.getBlocks()) {
      Kind kind =
          switch (replica.getState()) {
            case FINALIZED -> Kind.FINISHED;
            // Cut off by a restart. Only a recovery, with a new generation, makes it whole.
            case RWR -> Kind.CORRUPT;
            default -> Kind.UNFINISHED;
          };
      reported.add(replica.getBlockId());
      batch.add(sighting(volume, replica, kind));
      if (batch.size() == BATCH) {
        keepNews(volume, batch);
        batch.clear();
      }
    }
    keepNews(volume, batch);
  }

  /** Every one is kept: a new block is looked at once, to see whether it has enough replicas. */
  void incremental(String uuid, StorageReceivedDeletedBlocks report) {
    Volume.Id volume = new Volume.Id(uuid, report.getStorage().getStorageID());
    for (ReceivedDeletedBlockInfo news : report.getBlocks()) {
      if (news.isDeletedBlock()) {
        evidence.addLoss(uuid, news.getBlock().getBlockId());
        orders.noteDeleted(uuid, news.getBlock().getBlockId());
      } else {
        boolean finished = news.getStatus() == ReceivedDeletedBlockInfo.BlockStatus.RECEIVED_BLOCK;
        evidence.add(sighting(volume, news.getBlock(), finished ? Kind.FINISHED : Kind.UNFINISHED));
      }
    }
  }

  void corrupt(LocatedBlock block) {
    for (DatanodeInfo node : block.getLocations()) {
      Volume.Id anyVolume = new Volume.Id(node.getDatanodeUuid(), "");
      evidence.add(sighting(anyVolume, block.getBlock().getLocalBlock(), Kind.CORRUPT));
    }
  }

  private void keepNews(Volume.Id key, List<Sighting> batch) {
    if (batch.isEmpty()) {
      return;
    }
    try (Transaction transaction = store.begin()) {
      Volume volume = transaction.read(key, Lock.NONE);
      BlockRows rows = BlockRows.read(transaction, batch.stream().map(Sighting::blockId).toList());
      for (Sighting sighting : batch) {
        Block block = rows.blocks().get(sighting.blockId());
        boolean known =
            block != null
                && volume != null
                && block.sealed()
                && sighting.matches(block)
                && block.volumes().contains(volume.number());
        if (!known && rows.owned().contains(sighting.blockId())) {
          evidence.add(sighting);
        }
      }
    }
  }

  private static Sighting sighting(
      Volume.Id volume, org.apache.hadoop.hdfs.protocol.Block replica, Kind kind) {
    return new Sighting(
        volume.datanodeUuid(),
        volume.storageId(),
        replica.getBlockId(),
        replica.getGenerationStamp(),
        replica.getNumBytes(),
        kind);
  }
}
