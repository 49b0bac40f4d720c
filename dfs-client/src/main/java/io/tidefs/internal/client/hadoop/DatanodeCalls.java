package io.tidefs.internal.client.hadoop;

import static io.tidefs.internal.client.hadoop.Session.path;

import io.tidefs.internal.protocol.FsPath;
import io.tidefs.internal.protocol.message.BlockCounts;
import io.tidefs.internal.protocol.message.Duty;
import io.tidefs.internal.protocol.message.Fault;
import io.tidefs.internal.protocol.message.Reply;
import io.tidefs.internal.protocol.message.Reply.DatanodeReport;
import io.tidefs.internal.protocol.message.Reply.VolumeReport;
import io.tidefs.internal.protocol.message.Request;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.CorruptFileBlocks;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo.AdminStates;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.ReplicatedBlockStats;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.jspecify.annotations.Nullable;

/** The calls of {@code ClientProtocol} that are about DataNodes and the health of blocks. */
final class DatanodeCalls {
  // Only a NameNode in safe mode after a start counts these.
  private static final long BYTES_IN_FUTURE = 0;

  private final Session session;

  DatanodeCalls(Session session) {
    this.session = session;
  }

  /** As in HDFS, a node on its way out adds its use to the totals, but no room. */
  public long[] getStats() throws IOException {
    Reply.Datanodes state = session.call(new Request.GetDatanodes());
    long capacity = 0;
    long used = 0;
    long remaining = 0;
    for (DatanodeReport node : state.nodes()) {
      if (node.alive() && node.duty() != Duty.DECOMMISSIONED) {
        boolean inService = node.duty() == Duty.IN_SERVICE;
        used += sum(node, VolumeReport::used);
        capacity += sum(node, inService ? VolumeReport::capacity : VolumeReport::used);
        remaining += inService ? sum(node, VolumeReport::remaining) : 0;
      }
    }
    BlockCounts blocks = state.blocks();
    return new long[] {
      capacity,
      used,
      remaining,
      blocks.lowRedundancy(),
      blocks.corrupt(),
      blocks.missing(),
      blocks.missingUnreplicated(),
      BYTES_IN_FUTURE,
      blocks.pendingDeletion()
    };
  }

  public ReplicatedBlockStats getReplicatedBlockStats() throws IOException {
    BlockCounts blocks = session.call(new Request.GetDatanodes()).blocks();
    try {
      return new ReplicatedBlockStats(
          blocks.lowRedundancy(),
          blocks.corrupt(),
          blocks.missing(),
          blocks.missingUnreplicated(),
          BYTES_IN_FUTURE,
          blocks.pendingDeletion(),
          blocks.onOneRack(),
          blocks.lastCopy());
    } catch (NoSuchMethodError olderHadoop) {
      return new ReplicatedBlockStats(
          blocks.lowRedundancy(),
          blocks.corrupt(),
          blocks.missing(),
          blocks.missingUnreplicated(),
          BYTES_IN_FUTURE,
          blocks.pendingDeletion());
    }
  }

  /** There are no erasure-coded blocks. */
  public DatanodeInfo[] getDatanodeReport(DatanodeReportType type) throws IOException {
    session.call(new Request.CheckSuperuser());
    return infos(type).toArray(DatanodeInfo[]::new);
  }

  List<DatanodeInfo> infos(DatanodeReportType type) throws IOException {
    return nodes(type).map(DatanodeCalls::infoOf).toList();
  }

  public DatanodeStorageReport[] getDatanodeStorageReport(DatanodeReportType type)
      throws IOException {
    session.call(new Request.CheckSuperuser());
    return nodes(type)
        .map(
            node ->
                new DatanodeStorageReport(
                    infoOf(node),
                    node.volumes().stream()
                        .map(DatanodeCalls::reportOf)
                        .toArray(StorageReport[]::new)))
        .toArray(DatanodeStorageReport[]::new);
  }

  public void refreshNodes() throws IOException {
    session.call(new Request.RefreshNodes());
  }

  public void reportBadBlocks(LocatedBlock[] blocks) throws IOException {
    List<Request.BadReplica> replicas = new ArrayList<>();
    for (LocatedBlock located : blocks) {
      ExtendedBlock block = located.getBlock();
      for (DatanodeInfo node : located.getLocations()) {
        replicas.add(
            new Request.BadReplica(
                block.getBlockId(), block.getGenerationStamp(), node.getDatanodeUuid()));
      }
    }
    session.call(new Request.ReportBadReplicas(replicas));
  }

  /** Names a file once for each missing block. The client takes an empty page for the last. */
  public CorruptFileBlocks listCorruptFileBlocks(String src, @Nullable String cookie)
      throws IOException {
    if (cookie != null && !cookie.matches("\\d{0,18}")) {
      throw Faults.exception(Fault.ILLEGAL_ARGUMENT, "The cookie is not from an earlier page");
    }
    long after = cookie == null || cookie.isEmpty() ? 0 : Long.parseLong(cookie);
    Reply.DamagedFiles page;
    do {
      page = session.call(new Request.ListDamagedFiles(path(src), after));
      after = page.lastBlock();
    } while (page.paths().isEmpty() && page.more());
    return new CorruptFileBlocks(
        page.paths().stream().map(FsPath::toString).toArray(String[]::new), Long.toString(after));
  }

  private Stream<DatanodeReport> nodes(DatanodeReportType type) throws IOException {
    return session.call(new Request.GetDatanodes()).nodes().stream().filter(node -> is(type, node));
  }

  private static boolean is(DatanodeReportType type, DatanodeReport node) {
    return switch (type) {
      case ALL -> true;
      case LIVE -> node.alive();
      case DEAD -> !node.alive();
      case DECOMMISSIONING -> node.duty() == Duty.DECOMMISSIONING;
      default -> false;
    };
  }

  private static DatanodeInfo infoOf(DatanodeReport node) {
    return HadoopTypes.datanode(node.address(), node.rack())
        .setAdminState(
            switch (node.duty()) {
              case IN_SERVICE -> AdminStates.NORMAL;
              case DECOMMISSIONING -> AdminStates.DECOMMISSION_INPROGRESS;
              case DECOMMISSIONED -> AdminStates.DECOMMISSIONED;
            })
        .setCapacity(sum(node, VolumeReport::capacity))
        .setDfsUsed(sum(node, VolumeReport::used))
        .setBlockPoolUsed(sum(node, VolumeReport::used))
        .setNonDfsUsed(sum(node, DatanodeCalls::otherUse))
        .setRemaining(sum(node, VolumeReport::remaining))
        .setLastUpdate(node.lastHeartbeat())
        .setNumBlocks((int) Math.min(node.blocks(), Integer.MAX_VALUE))
        .build();
  }

  private static StorageReport reportOf(VolumeReport volume) {
    return new StorageReport(
        new DatanodeStorage(
            volume.storageId(),
            DatanodeStorage.State.NORMAL,
            StorageType.valueOf(volume.storageType())),
        volume.failed(),
        volume.capacity(),
        volume.used(),
        volume.remaining(),
        volume.used(),
        otherUse(volume));
  }

  private static long otherUse(VolumeReport volume) {
    return Math.max(0, volume.capacity() - volume.used() - volume.remaining());
  }

  private static long sum(DatanodeReport node, ToLongFunction<VolumeReport> figure) {
    return node.volumes().stream().mapToLong(figure).sum();
  }
}
