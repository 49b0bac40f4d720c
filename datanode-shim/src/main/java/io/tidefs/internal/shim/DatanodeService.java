package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.store.StoreException;
import io.tidefs.internal.store.row.DeadReplica;
import io.tidefs.internal.store.row.Identity;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.hadoop.ha.HAServiceProtocol.HAServiceState;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.protocol.BlockCommand;
import org.apache.hadoop.hdfs.server.protocol.BlockReportContext;
import org.apache.hadoop.hdfs.server.protocol.DatanodeCommand;
import org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.HeartbeatResponse;
import org.apache.hadoop.hdfs.server.protocol.NNHAStatusHeartbeat;
import org.apache.hadoop.hdfs.server.protocol.NamespaceInfo;
import org.apache.hadoop.hdfs.server.protocol.ReceivedDeletedBlockInfo;
import org.apache.hadoop.hdfs.server.protocol.RegisterCommand;
import org.apache.hadoop.hdfs.server.protocol.SlowDiskReports;
import org.apache.hadoop.hdfs.server.protocol.SlowPeerReports;
import org.apache.hadoop.hdfs.server.protocol.StorageBlockReport;
import org.apache.hadoop.hdfs.server.protocol.StorageReceivedDeletedBlocks;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.apache.hadoop.hdfs.server.protocol.VolumeFailureSummary;
import org.apache.hadoop.ipc.Server;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@link DatanodeProtocol} on top of the store.
 *
 * <p>A DataNode is published, and told to delete, only once its full report has been held against
 * the store. It has to register and report anew after a restart of the shim or a failure of the
 * store: either may have lost an order to delete, and the store may now be an older copy.
 */
final class DatanodeService implements DatanodeProtocol {
  private static final Logger LOG = LoggerFactory.getLogger(DatanodeService.class);

  private static final Duration REPORTS_DUE = Duration.ofMinutes(1);

  private final Identity identity;
  private final Clock clock;
  private final DatanodeRegistry registry;
  private final ReplicaDisposal disposal;
  private final RestoreFence fence;
  private final Custody custody;
  private final BlockRecoveries recoveries;
  private final Reports replicas;
  private final ReportLeases leases;
  private final Map<String, Session> sessions = new ConcurrentHashMap<>();
  private volatile long forgotAllAt;

  /** What is known of a DataNode since it registered. */
  private static final class Session {
    volatile boolean hasReported;
    // A full report may come in several calls, one after another.
    volatile BlockIds reported = new BlockIds();
    volatile StorageReport @Nullable [] heldHeartbeat;
  }

  DatanodeService(
      PinnedStore store,
      Identity identity,
      Custody custody,
      BlockRecoveries recoveries,
      Clock clock) {
    this.identity = identity;
    this.clock = clock;
    this.forgotAllAt = clock.nanos();
    this.custody = custody;
    this.recoveries = recoveries;
    this.registry = custody.registry();
    this.disposal = new ReplicaDisposal(store);
    this.fence = new RestoreFence(store);
    this.replicas = new Reports(store, custody.evidence(), custody.orders());
    this.leases = new ReportLeases(clock);
  }

  @Override
  public NamespaceInfo versionRequest() {
    return new NamespaceInfo(
        identity.namespaceId(), identity.clusterId(), identity.blockPool(), identity.createdAt());
  }

  @Override
  public DatanodeRegistration registerDatanode(DatanodeRegistration node) throws IOException {
    requireOurs(node);
    InetAddress seenFrom = Server.getRemoteIp();
    if (seenFrom != null) {
      // A DataNode that listens on all addresses does not know which one reaches it.
      node.setIpAddr(seenFrom.getHostAddress());
    }
    try {
      registry.retirePredecessors(node);
    } catch (StoreException e) {
      throw storeFailed(e);
    }
    custody.liveness().noteHeard(node.getDatanodeUuid());
    sessions.put(node.getDatanodeUuid(), new Session());
    node.setExportedKeys(new ExportedBlockKeys());
    LOG.info("DataNode {} has registered from {}", node.getDatanodeUuid(), node.getXferAddr());
    return node;
  }

  @Override
  public HeartbeatResponse sendHeartbeat(
      DatanodeRegistration node,
      StorageReport[] storages,
      long cacheCapacity,
      long cacheUsed,
      int transfers,
      int transferThreads,
      int failedVolumes,
      @Nullable VolumeFailureSummary failures,
      boolean wantsReportLease,
      SlowPeerReports slowPeers,
      SlowDiskReports slowDisks)
      throws IOException {
    requireOurs(node);
    String uuid = node.getDatanodeUuid();
    if (custody.liveness().noteHeard(uuid) || custody.evidence().wantsReportFrom(uuid)) {
      sessions.remove(uuid);
    }
    Session session = sessions.get(uuid);
    if (session == null) {
      return response(ReportLeases.NONE, RegisterCommand.REGISTER);
    }
    if (!session.hasReported) {
      session.heldHeartbeat = storages;
      // Even unasked: a report that crossed the registration has put off the next one for hours.
      return response(leases.grant(uuid));
    }
    long lease = wantsReportLease ? leases.grant(uuid) : ReportLeases.NONE;
    try {
      registry.publish(node, storages);
      List<DatanodeCommand> commands = new ArrayList<>();
      recoveries.commandFor(uuid).ifPresent(commands::add);
      if (!awaitsReports()) {
        takeGarbage(uuid).ifPresent(commands::add);
        custody.orders().takeDeletions(uuid).ifPresent(commands::add);
      }
      commands.addAll(custody.orders().takeCopies(uuid));
      return response(lease, commands.toArray(DatanodeCommand[]::new));
    } catch (StoreException e) {
      throw storeFailed(e);
    }
  }

  private Optional<BlockCommand> takeGarbage(String uuid) {
    List<DeadReplica> garbage = disposal.takeFor(uuid);
    if (garbage.isEmpty()) {
      return Optional.empty();
    }
    // So that the monitor forgets them.
    custody.evidence().suspect(BlockIds.of(garbage.stream().map(DeadReplica::blockId).toList()));
    Block[] blocks =
        garbage.stream()
            .map(dead -> new Block(dead.blockId(), BlockCommand.NO_ACK, dead.generation()))
            .toArray(Block[]::new);
    return Optional.of(new BlockCommand(DNA_INVALIDATE, identity.blockPool(), blocks));
  }

  /** Any one report may show that the store is an older copy, so deletions wait for them all. */
  private boolean awaitsReports() {
    return clock.nanos() - forgotAllAt < REPORTS_DUE.toNanos()
        && !registry.all().stream().allMatch(node -> hasReported(node.address().uuid()));
  }

  private static HeartbeatResponse response(long lease, DatanodeCommand... commands) {
    return new HeartbeatResponse(
        commands, new NNHAStatusHeartbeat(HAServiceState.ACTIVE, 1), null, lease);
  }

  @Override
  public @Nullable DatanodeCommand blockReport(
      DatanodeRegistration node,
      String pool,
      StorageBlockReport[] reports,
      BlockReportContext context)
      throws IOException {
    requireOurs(node, pool);
    String uuid = node.getDatanodeUuid();
    Session session = sessions.get(uuid);
    BlockIds reported =
        session == null || context.getCurRpc() == 0 ? new BlockIds() : session.reported;
    attend(
        uuid,
        () -> {
          judge(uuid, Stream.of(reports).map(StorageBlockReport::getBlocks).toList());
          Stream.of(reports).forEach(report -> replicas.full(uuid, report, reported));
        });
    boolean isLastPart = context.getCurRpc() + 1 >= context.getTotalRpcs();
    if (isLastPart) {
      leases.release(uuid);
    }
    if (session == null) {
      return null;
    }
    if (!isLastPart) {
      session.reported = reported;
      return null;
    }
    session.reported = new BlockIds();
    custody.evidence().addFullReport(uuid, reported);
    if (!session.hasReported) {
      session.hasReported = true;
      publishHeldHeartbeat(node, session);
    }
    return null;
  }

  private void publishHeldHeartbeat(DatanodeRegistration node, Session session) throws IOException {
    StorageReport[] storages = session.heldHeartbeat;
    if (storages != null) {
      try {
        registry.publish(node, storages);
      } catch (StoreException e) {
        throw storeFailed(e);
      }
    }
  }

  @Override
  public void blockReceivedAndDeleted(
      DatanodeRegistration node, String pool, StorageReceivedDeletedBlocks[] reports)
      throws IOException {
    requireOurs(node, pool);
    // Otherwise the full report that is to come will have them.
    if (hasReported(node.getDatanodeUuid())) {
      List<Block> named =
          Stream.of(reports)
              .flatMap(report -> Stream.of(report.getBlocks()))
              .map(ReceivedDeletedBlockInfo::getBlock)
              .toList();
      attend(node.getDatanodeUuid(), () -> fence.inspect(node.getDatanodeUuid(), named));
      Stream.of(reports).forEach(report -> replicas.incremental(node.getDatanodeUuid(), report));
    }
  }

  private boolean hasReported(String uuid) {
    Session session = sessions.get(uuid);
    return session != null && session.hasReported;
  }

  private void judge(String uuid, List<? extends Iterable<? extends Block>> volumes) {
    volumes.forEach(blocks -> fence.inspect(uuid, blocks));
    volumes.forEach(blocks -> disposal.condemnUnowned(uuid, blocks));
  }

  private void attend(String uuid, Runnable work) throws IOException {
    try {
      custody.liveness().attend(uuid, work);
    } catch (StoreException e) {
      throw storeFailed(e);
    }
  }

  private IOException storeFailed(StoreException e) {
    if (e.kind() != StoreException.Kind.CONFLICT) {
      forgotAllAt = clock.nanos();
      sessions.clear();
    }
    return new IOException(e.getMessage(), e);
  }

  /** TideFS never asks a DataNode to cache a block, so there is nothing to do about the answer. */
  @Override
  public @Nullable DatanodeCommand cacheReport(
      DatanodeRegistration node, String pool, List<Long> blockIds) {
    return null;
  }

  @Override
  public void errorReport(DatanodeRegistration node, int code, String message) {
    LOG.warn(
        "DataNode {} reports error {}: {}",
        node.getXferAddr(),
        code,
        message.replaceAll("\\p{Cntrl}", " "));
  }

  @Override
  public void reportBadBlocks(LocatedBlock[] blocks) {
    for (LocatedBlock block : blocks) {
      if (block.getBlock().getBlockPoolId().equals(identity.blockPool())) {
        LOG.warn(
            "A DataNode has found {} corrupt on {}",
            block.getBlock(),
            Arrays.toString(block.getLocations()));
        replicas.corrupt(block);
      }
    }
  }

  @Override
  public void commitBlockSynchronization(
      ExtendedBlock block,
      long generation,
      long length,
      boolean closeFile,
      boolean deleteBlock,
      DatanodeID[] holders,
      String[] storageIds)
      throws IOException {
    if (!identity.blockPool().equals(block.getBlockPoolId())
        || !closeFile
        || deleteBlock != (holders.length == 0)
        || storageIds.length != holders.length) {
      throw new IOException("This is no result of a recovery that TideFS orders: " + block);
    }
    recoveries.commit(block.getBlockId(), generation, length, holders, storageIds);
  }

  /** Another file system's blocks would all look like garbage here. */
  private void requireOurs(DatanodeRegistration node, String pool) throws IOException {
    requireOurs(node);
    if (!pool.equals(identity.blockPool())) {
      throw new IOException("This is block pool " + identity.blockPool() + ", not " + pool);
    }
  }

  private void requireOurs(DatanodeRegistration node) throws IOException {
    String cluster = node.getStorageInfo().getClusterID();
    if (!identity.clusterId().equals(cluster)) {
      throw new IOException("This is cluster " + identity.clusterId() + ", not " + cluster);
    }
  }
}
