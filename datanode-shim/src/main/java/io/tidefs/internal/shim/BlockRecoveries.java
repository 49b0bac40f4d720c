package io.tidefs.internal.shim;

import io.tidefs.internal.protocol.Clock;
import io.tidefs.internal.protocol.message.DatanodeAddress;
import io.tidefs.internal.protocol.message.Request;
import io.tidefs.internal.store.Lock;
import io.tidefs.internal.store.MetadataStore;
import io.tidefs.internal.store.Range;
import io.tidefs.internal.store.Transaction;
import io.tidefs.internal.store.placement.DatanodeMap;
import io.tidefs.internal.store.placement.DatanodeMap.Health;
import io.tidefs.internal.store.placement.DatanodeMap.Node;
import io.tidefs.internal.store.placement.DatanodeMap.Place;
import io.tidefs.internal.store.row.Block;
import io.tidefs.internal.store.row.Recovery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.protocol.BlockRecoveryCommand;
import org.apache.hadoop.hdfs.server.protocol.BlockRecoveryCommand.RecoveringBlock;
import org.apache.hadoop.hdfs.server.protocol.DatanodeCommand;

/**
 * Carries {@link Recovery} orders to the DataNodes, and their results back. Of a block's holders,
 * the first to send a heartbeat leads: that is the soonest, and shows that it is alive.
 */
final class BlockRecoveries {
  static final Duration PAUSE = Duration.ofMillis(500);

  // A DataNode works through a command's blocks one by one.
  private static final int BLOCKS_PER_COMMAND = 100;

  private record Order(Recovery recovery, Block block, List<DatanodeAddress> holders) {}

  private final MetadataStore store;
  private final String pool;
  private final Custody custody;
  private final Clock clock;
  private final Consumer<Request.FinishRecovery> results;

  private final Set<Recovery> handedOut = new HashSet<>();
  private List<Order> waiting = List.of();

  /** {@code results} is called on a DataNode's handler, and must not wait for an instance. */
  BlockRecoveries(
      MetadataStore store,
      String pool,
      Custody custody,
      Clock clock,
      Consumer<Request.FinishRecovery> results) {
    this.store = store;
    this.pool = pool;
    this.custody = custody;
    this.clock = clock;
    this.results = results;
  }

  /** Reads the orders from the store, so that heartbeats need not. */
  void refresh() {
    try (Transaction transaction = store.begin()) {
      List<Recovery> recoveries = Range.of(Recovery.TABLE).readAll(transaction);
      List<Recovery> unsent = unsentAmong(recoveries);
      List<Order> orders = unsent.isEmpty() ? List.of() : ordersFor(unsent, transaction);
      synchronized (this) {
        waiting = orders;
      }
    }
  }

  synchronized Optional<DatanodeCommand> commandFor(String uuid) {
    List<RecoveringBlock> blocks = new ArrayList<>();
    for (Order order : waiting) {
      if (blocks.size() < BLOCKS_PER_COMMAND
          && order.holders.stream().anyMatch(holder -> holder.uuid().equals(uuid))
          && handedOut.add(order.recovery)) {
        blocks.add(describe(order));
      }
    }
    return blocks.isEmpty() ? Optional.empty() : Optional.of(new BlockRecoveryCommand(blocks));
  }

  /** Takes a leader's result. If it is lost on the way, the recovery falls overdue. */
  void commit(long blockId, long generation, long length, DatanodeID[] holders, String[] storages) {
    results.accept(
        new Request.FinishRecovery(
            new Request.BlockRef(blockId, generation, length),
            IntStream.range(0, holders.length)
                .mapToObj(i -> new Request.Storage(holders[i].getDatanodeUuid(), storages[i]))
                .toList()));
  }

  private synchronized List<Recovery> unsentAmong(List<Recovery> recoveries) {
    handedOut.retainAll(new HashSet<>(recoveries));
    return recoveries.stream().filter(recovery -> !handedOut.contains(recovery)).toList();
  }

  private List<Order> ordersFor(List<Recovery> recoveries, Transaction transaction) {
    DatanodeMap datanodes = DatanodeMap.load(transaction, pool);
    Map<Block.Id, Block> blocks = new HashMap<>();
    transaction
        .readAll(recoveries.stream().map(Recovery::block).toList(), Lock.NONE)
        .forEach(block -> blocks.put(block.key(), block));
    List<Order> orders = new ArrayList<>();
    for (Recovery recovery : recoveries) {
      Block block = blocks.get(recovery.block());
      if (block != null && !block.sealed() && block.generation() < recovery.generation()) {
        orders.add(new Order(recovery, block, holdersToAsk(datanodes, block)));
      }
    }
    return orders;
  }

  /** Every holder has all the bytes that were acknowledged, and a silent one costs a long wait. */
  private List<DatanodeAddress> holdersToAsk(DatanodeMap datanodes, Block block) {
    long now = clock.wallMillis();
    List<Node> alive =
        holdersOf(datanodes, block).filter(node -> node.health(now) != Health.DEAD).toList();
    List<Node> fresh = alive.stream().filter(node -> node.health(now) == Health.FRESH).toList();
    return (fresh.isEmpty() ? alive : fresh).stream().map(Node::address).toList();
  }

  /**
   * An image of HDFS names no holders, so reports have to. With none, the file stays open: a node
   * that is still to come may have bytes that were flushed.
   */
  private Stream<Node> holdersOf(DatanodeMap datanodes, Block block) {
    List<Node> listed = datanodes.placesOf(block).stream().map(Place::node).toList();
    // The first node to arrive must not decide for the others, who may have the only replicas.
    if (custody.arrivals().areExpected(datanodes)
        && (listed.isEmpty() || listed.stream().anyMatch(node -> node.row().dead()))) {
      return Stream.empty();
    }
    if (!block.volumes().isEmpty()) {
      return listed.stream();
    }
    Set<String> reporters = custody.evidence().reportersOf(block.id(), block.generation());
    return datanodes.nodes().stream().filter(node -> reporters.contains(node.uuid()));
  }

  private RecoveringBlock describe(Order order) {
    Block block = order.block;
    Recovery recovery = order.recovery;
    ExtendedBlock before = new ExtendedBlock(pool, block.id(), block.length(), block.generation());
    DatanodeInfo[] holders =
        order.holders.stream().map(BlockRecoveries::infoOf).toArray(DatanodeInfo[]::new);
    if (!recovery.isTruncate()) {
      return new RecoveringBlock(before, holders, recovery.generation());
    }
    ExtendedBlock after =
        new ExtendedBlock(pool, block.id(), recovery.cutTo(), recovery.generation());
    return new RecoveringBlock(before, holders, after.getLocalBlock());
  }

  private static DatanodeInfo infoOf(DatanodeAddress address) {
    return new DatanodeInfo.DatanodeInfoBuilder()
        .setNodeID(
            new DatanodeID(
                address.ip(),
                address.hostName(),
                address.uuid(),
                address.transferPort(),
                address.httpPort(),
                address.httpsPort(),
                address.ipcPort()))
        .build();
  }
}
